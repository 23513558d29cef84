package org.apache.spark.kindling

import java.nio.file.{Files, Path, Paths}

import scala.collection.mutable

import org.apache.spark.SparkEnv
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.util.Utils

/** Where an executor keeps Kindling, the job's packages and its tasks' scratch files. Spark removes it in the end. */
object ExecutorFolder {
  lazy val path: Path = Utils.createTempDir(Utils.getLocalDir(SparkEnv.get.conf), "kindling").toPath.toRealPath()

  private val unpacked = mutable.Set[Long]()

  /** Writes out a folder of files, once. */
  def unpack(folder: Broadcast[Message]): Unit = synchronized {
    if (!unpacked(folder.id)) {
      for (entry <- folder.value.fields.drop(2).grouped(3).map(new Message(_))) {
        val file = path.resolve(entry.text(1))
        Files.createDirectories(file.getParent)
        Files.deleteIfExists(file)
        if (entry.kind == "link") Files.createSymbolicLink(file, Paths.get(entry.text(2)))
        else Files.write(file, entry.fields(2))
        if (entry.kind == "program") file.toFile.setExecutable(true)
      }
      unpacked += folder.id
    }
  }

  /** Not Spark's own way, which starts `rm`. */
  def remove(folder: Path): Unit = org.apache.hadoop.fs.FileUtil.fullyDelete(folder.toFile)
}
