package org.apache.spark.kindling

import java.io.{FileNotFoundException, IOException, OutputStream}

import scala.collection.mutable
import scala.util.Try
import scala.util.control.NonFatal

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FSDataInputStream, FileStatus, FileSystem, Path}
import org.apache.hadoop.io.IOUtils

/** Lends Node every file system that Spark has. What to read, and what may be replaced, is decided in Node. */
class HadoopFiles(conf: Configuration) {
  private var reading: Option[(Path, FSDataInputStream)] = None
  private val writing = mutable.Map[Path, OutputStream]()
  private val temporary = mutable.Set[Path]()
  private val publishing = new Object

  def answer(call: Message): Message =
    try {
      val path = new Path(call.text(2))
      Message("answer" +: perform(call, path.getFileSystem(conf), path): _*)
    } catch {
      case NonFatal(error) =>
        error.printStackTrace()
        Message("refused", error.getClass.getSimpleName, String.valueOf(error.getMessage))
    }

  /** On an object store that may take minutes. */
  def awaitPublishing(): Unit = publishing.synchronized(())

  /** Closes and removes what Node has left, as when it was killed. */
  def cleanUp(): Unit = {
    stopReading()
    for (stream <- writing.values) Try(stream.close())
    for (path <- temporary) Try(path.getFileSystem(conf).delete(path, true))
  }

  private def perform(call: Message, fs: FileSystem, path: Path): Seq[Any] = {
    def other(index: Int) = new Path(call.text(index))
    def describe(found: Seq[FileStatus]) = {
      stopReading() // The file may have been replaced since.
      found.flatMap(one => Seq[Any](one.getPath, one.isDirectory, one.getLen, one.getModificationTime))
    }
    call.text(1) match {
      case "status" => describe(if (fs.exists(path)) Seq(fs.getFileStatus(path)) else Nil)
      case "glob" => describe(Option(fs.globStatus(path)).toSeq.flatten)
      case "children" => describe(fs.listStatus(path).toSeq)
      case "read" => Seq(read(fs, path, call.number(3), call.number(4).toInt))
      case change =>
        change match {
          case "makeTemporary" => temporary += path; fs.mkdirs(path)
          case "remove" => fs.delete(path, true); temporary -= path
          case "append" => writer(fs, path).write(call.fields(3))
          case "appendFile" =>
            val source = fs.open(other(3))
            try IOUtils.copyBytes(source, writer(fs, path), 1 << 16) finally source.close()
          case "close" => writer(fs, path).close(); writing -= path
          case "renameUnlessThere" => // Of two attempts at a part, one is kept.
            if (fs.exists(path)) fs.mkdirs(other(3).getParent)
            try Commit.rename(fs, path, other(3)) catch { case _: IOException if fs.exists(other(3)) => }
          case "publish" => // One call, so that the Node driver's death cannot fall between its steps.
            publishing.synchronized(new Commit(fs, path).publish(other(3)))
          case "recover" => new Commit(fs, path).recover()
        }
        Nil
    }
  }

  private def read(fs: FileSystem, path: Path, position: Long, length: Int): Array[Byte] = {
    if (!reading.exists(_._1 == path)) {
      stopReading()
      reading = Some((path, fs.open(path)))
    }
    val (stream, bytes) = (reading.get._2, new Array[Byte](length))
    stream.seek(position)
    stream.readFully(bytes)
    bytes
  }

  private def stopReading(): Unit = {
    for ((_, stream) <- reading) Try(stream.close())
    reading = None
  }

  private def writer(fs: FileSystem, path: Path): OutputStream =
    writing.getOrElseUpdate(path, {
      // `create` would make the folder again after a clean-up, or on a node that does not share it.
      if (!fs.exists(path.getParent)) throw new FileNotFoundException(path.getParent.toString)
      fs.create(path)
    })
}
