package org.apache.spark.kindling

import java.io.IOException

import scala.util.Try

import org.apache.hadoop.fs.{FileSystem, Path}

/**
 * Puts a finished output in place of `target`. An object store renames a folder file by file, so any step may be cut
 * short. Each leaves enough in a hidden folder beside the target for `recover` to bring back a whole result.
 */
class Commit(fs: FileSystem, target: Path) {
  private val folder = new Path(target.getParent, s".kindling-commit-${target.getName}")
  private val earlier = new Path(folder, "earlier")
  /** While this exists, all of the earlier result is set aside, and the parts in the target are new ones. */
  private val cleared = new Path(folder, "cleared")
  private val success = new Path(target, "_SUCCESS")

  def publish(draft: Path): Unit =
    try {
      fs.mkdirs(folder)
      if (fs.exists(target)) Commit.rename(fs, target, earlier)
      fs.create(cleared).close()
      Commit.rename(fs, draft, target)
      fs.create(success).close()
    } finally Try(recover())

  /** Keeps the new result if it is complete, and otherwise puts the earlier one back. */
  def recover(): Unit = if (fs.exists(folder)) {
    if (!(fs.exists(cleared) && fs.exists(success))) undo()
    fs.delete(earlier, true)
    fs.delete(folder, true)
  }

  private def undo(): Unit = {
    if (fs.exists(cleared)) {
      for (file <- filesIn(target) if file.getName.startsWith("part-")) fs.delete(file, false)
      if (filesIn(target).isEmpty) fs.delete(target, true)
      fs.delete(cleared, false)
    }
    if (fs.exists(earlier)) moveBack(earlier, target)
  }

  /** A file that is in both places was copied, and not yet deleted. */
  private def moveBack(from: Path, to: Path): Unit =
    if (!fs.exists(to)) Commit.rename(fs, from, to)
    else if (fs.getFileStatus(from).isDirectory) {
      for (entry <- fs.listStatus(from)) moveBack(entry.getPath, new Path(to, entry.getPath.getName))
    }

  private def filesIn(path: Path): Seq[Path] =
    if (!fs.exists(path)) Nil
    else fs.listStatus(path).toSeq.flatMap(entry => if (entry.isDirectory) filesIn(entry.getPath) else Seq(entry.getPath))
}

object Commit {
  def rename(fs: FileSystem, from: Path, to: Path): Unit =
    if (!fs.rename(from, to)) throw new IOException(s"$from could not be renamed to $to")
}
