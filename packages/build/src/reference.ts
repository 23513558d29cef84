// Writes the API reference to docs/api. In the source, each family of RDD and Context methods is a class that extends
// the one before. A reader should see one class, so the chain is hidden and the families become its headings.
import { basename, join, relative } from 'node:path';
import { Application, Comment, CommentTag, Converter, DeclarationReflection, ReflectionKind } from 'typedoc';
import { root } from './workspaces.ts';

const MODULES: Record<string, string> = { api: 'kindling', tables: 'kindling/tables', joins: 'kindling/joins' };

/** The heading for the methods in each file, in the order of the page. */
const FAMILIES: Record<string, Record<string, string>> = {
  RDD: {
    narrow: 'Transforming records',
    samples: 'Sampling',
    partitions: 'Partitions, unions and zips',
    keyed: 'Grouping and reducing by key',
    joins: 'Joining by key',
    sorts: 'Sorting',
    fetches: 'Actions: fetching records',
    reductions: 'Actions: counting and reducing',
    statistics: 'Actions: statistics',
    saves: 'Actions: saving',
    base: 'Caching and naming',
  },
  Context: {
    sources: 'RDDs from data',
    'text-sources': 'RDDs from text files',
    'table-sources': 'RDDs from tables',
    'file-sources': 'RDDs from whole, binary and object files',
    context: 'Shared values, events and stopping',
  },
};

function groupByFamily(owner: DeclarationReflection): void {
  owner.extendedTypes = owner.typeHierarchy = undefined;
  for (const member of owner.children!) {
    for (const part of [member, ...member.getAllSignatures()]) part.inheritedFrom = part.overwrites = undefined;
    if (member.kindOf(ReflectionKind.Constructor)) continue;
    const file = basename(member.sources![0].fullFileName, '.ts');
    const heading = FAMILIES[owner.name][file];
    if (!heading) throw new Error(`${owner.name}.${member.name} is in ${file}.ts, which has no heading.`);
    (member.comment ??= new Comment()).blockTags.push(new CommentTag('@group', [{ kind: 'text', text: heading }]));
  }
}

const groupOrder = ['Constructors', ...Object.values(FAMILIES).flatMap(Object.values), 'Classes', 'Functions', '*'];
const app = await Application.bootstrap({ options: join(root, 'typedoc.json'), groupOrder });

app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  for (const module of project.children!) {
    module.name = MODULES[relative(join(root, 'packages'), module.sources![0].fullFileName).split(/[\\/]/)[0]];
    for (const child of module.children ?? []) if (child.name in FAMILIES) groupByFamily(child);
  }
});
app.converter.on(Converter.EVENT_END, ({ project }) => {
  // The paths are those of the source, which users of the package do not have.
  for (const reflection of Object.values(project.reflections)) Object.assign(reflection, { sources: undefined });
});

const project = await app.convert();
if (project) await app.generateOutputs(project);
if (!project || app.logger.hasErrors()) process.exitCode = 1;
