package org.apache.spark.kindling

import java.io.BufferedOutputStream
import java.nio.ByteBuffer
import java.nio.file.{Files, Path}

/** Spark hands over a partition once, in any order. Node reads it in the order of writing, and perhaps again. */
object Spool {
  /** Copies the inputs into one file. For each, it gives the offset and length of every frame, in order, as doubles. */
  def write(file: Path, inputs: Iterator[Iterator[(Int, Frame)]]): List[Array[Byte]] = {
    val output = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)
    var size = 0L
    try inputs.map { frames =>
      val places = frames.map { case (_, Frame(task, number, bytes)) =>
        output.write(bytes)
        size += bytes.length
        (task.toLong << 32 | number, size - bytes.length, bytes.length)
      }.toArray
      val index = ByteBuffer.allocate(16 * places.length)
      for ((_, offset, length) <- places.sortBy(_._1)) index.putDouble(offset.toDouble).putDouble(length.toDouble)
      index.array
    }.toList
    finally output.close()
  }
}
