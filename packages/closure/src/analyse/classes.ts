// Evaluating a class runs code: what it extends, its keys and its static initialisers. That code has run on the driver, and
// must run only once. So it is cut out, and its results are sent instead.
import type { Class, FunctionExpression, MethodDefinition, Node } from 'estree';
import { inserted } from '../format.ts';
import type { ComputedKey, PrivateMembers } from './analysis.ts';
import type { SourceText } from './source-text.ts';

export function constructorOf(definition: Class): FunctionExpression | undefined {
  return definition.body.body.find(
    (member): member is MethodDefinition => member.type === 'MethodDefinition' && member.kind === 'constructor',
  )?.value;
}

export function cutDefinitionCode(definition: Class, text: SourceText): void {
  if (definition.superClass) text.replace(definition.superClass, inserted.superclass);
  for (const member of definition.body.body) {
    if (member.type === 'StaticBlock') text.replace(member, ';');
    if (member.type !== 'PropertyDefinition' || !member.static) continue;
    // A private field cannot be added later, so its declaration stays.
    if (member.key.type !== 'PrivateIdentifier') text.replace(member, ';');
    else if (member.value) text.overwrite(text.end(member.key), text.end(member), ';');
  }
}

export function cutComputedKeys(definition: Class, text: SourceText): ComputedKey[] {
  return definition.body.body
    .filter((member): member is MethodDefinition => member.type === 'MethodDefinition' && member.computed)
    .map((method, index) => {
      const name = String.fromCharCode(inserted.firstKey.charCodeAt(0) + index);
      text.replace(method.key, name);
      return { name, isStatic: method.static, methodSource: text.original.slice(text.start(method), text.end(method)) };
    });
}

/** Only code inside a class can set its private fields, so we add some. unpack/private-fields.ts is the other half. */
export function openPrivateMembers(definition: Class, text: SourceText): PrivateMembers | undefined {
  const members = definition.body.body.flatMap((member) =>
    member.type !== 'StaticBlock' && member.key.type === 'PrivateIdentifier'
      ? [{ name: `#${member.key.name}`, isStatic: member.static, isField: member.type === 'PropertyDefinition' }]
      : [],
  );
  if (members.length === 0) return undefined;
  const fields = members.filter(({ isField }) => isField);
  const found: PrivateMembers = {
    instanceFields: fields.filter(({ isStatic }) => !isStatic).map(({ name }) => name),
    staticFields: fields.filter(({ isStatic }) => isStatic).map(({ name }) => name),
    marksInstances: members.some(({ isStatic }) => !isStatic),
    canSkipConstructor: !definition.superClass || callsSuperAtOnce(constructorOf(definition)),
  };
  const access = inserted.privateAccess;
  const accessors = fields.map(({ name }) => `'${name}': { get: (o) => o.${name}, set: (o, v) => { o.${name} = v; } }`);
  text.appendToClass(`static { ${access}.register(this, ${JSON.stringify(found)}, { ${accessors.join(', ')} }); }`);
  if (found.marksInstances) text.appendToClass(`#${access} = ${access}.fieldsAreReady(this);`);
  return found;
}

/** A subclass gets its fields when `super()` returns, so whatever comes before that has to be harmless. */
function callsSuperAtOnce(constructor: FunctionExpression | undefined): boolean {
  if (!constructor) return true;
  const first = constructor.body.body[0];
  let call = first?.type === 'ExpressionStatement' ? first.expression : undefined;
  if (call?.type === 'SequenceExpression') call = call.expressions[0];
  if (call?.type !== 'CallExpression' || call.callee.type !== 'Super') return false;
  return [...constructor.params, ...call.arguments].every(isHarmless);
}

function isHarmless(node: Node): boolean {
  if (node.type === 'AssignmentPattern') return isHarmless(node.left) && isHarmless(node.right);
  if (node.type === 'TemplateLiteral') return node.expressions.every(isHarmless);
  return node.type === 'Identifier' || node.type === 'Literal' || node.type === 'RestElement';
}
