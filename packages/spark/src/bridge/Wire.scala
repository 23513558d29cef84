package org.apache.spark.kindling

import java.io._
import java.nio.charset.StandardCharsets.UTF_8

/** A kind and its fields. See messages.ts for the format, and for what each kind means. */
class Message(val fields: Array[Array[Byte]]) extends Serializable {
  def kind: String = text(0)
  def text(index: Int): String = new String(fields(index), UTF_8)
  def number(index: Int): Long = text(index).toLong
  def numbers(index: Int): Seq[Int] = text(index).split(',').filter(_.nonEmpty).map(_.toInt).toSeq
}

object Message {
  def apply(fields: Any*): Message = new Message(fields.map {
    case bytes: Array[Byte] => bytes
    case other => other.toString.getBytes(UTF_8)
  }.toArray)
}

/** The fields of a `stage` message, as stage-message.ts writes them. */
class StageOrder(message: Message) {
  val stage: String = message.text(1)
  val title: String = message.text(2)
  val end: String = message.text(3)
  /** The store that it writes, and how many partitions that has. A stage that ends in a result has none. */
  def store: Int = message.number(4).toInt
  def partitions: Int = message.number(5).toInt
  val code: Array[Byte] = message.fields(6)
  /** The numbers of the folders, and of the pieces of broadcasts, that its tasks need. */
  val folders: Seq[Int] = message.numbers(7)
  val pieces: Seq[Int] = message.numbers(8)
  val tasks: Array[TaskOrder] = message.fields.drop(9).grouped(3).map(task => new TaskOrder(new Message(task))).toArray
}

class TaskOrder(message: Message) {
  val partition: Int = message.number(0).toInt
  /** Pairs of store and partition. */
  val reads: Array[(Int, Int)] = message.numbers(1).grouped(2).map(pair => (pair(0), pair(1))).toArray
  val bytes: Array[Byte] = message.fields(2)
}

/** The JVM's end of a conversation with Node. */
class Wire(from: InputStream, to: OutputStream) {
  private val input = new DataInputStream(new BufferedInputStream(from, 1 << 16))
  private val output = new DataOutputStream(new BufferedOutputStream(to, 1 << 16))

  /** Waits for the next message. None means that Node has gone. */
  def receive(): Option[Message] =
    try {
      val lengths = Array.fill(input.readInt())(input.readInt())
      val fields = lengths.map(new Array[Byte](_))
      fields.foreach(input.readFully(_))
      Some(new Message(fields))
    } catch { case _: IOException => None }

  /** If Node has gone, `receive` will say so. */
  def send(message: Message): Unit = synchronized {
    try {
      output.writeInt(message.fields.length)
      message.fields.foreach(field => output.writeInt(field.length))
      message.fields.foreach(output.write(_))
      output.flush()
    } catch { case _: IOException => }
  }
}
