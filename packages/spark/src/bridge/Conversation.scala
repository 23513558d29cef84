package org.apache.spark.kindling

import scala.annotation.tailrec

import org.apache.spark.TaskContext

/** Why a task failed: the kind, and what the Node driver needs to explain it. */
class NodeFailure(val kind: String, summary: String, val details: Array[Byte] = Array()) extends Exception(summary)

/** One task on a Node process. As Spark pulls the frames that Node writes, this answers what Node asks in between. */
class Conversation(
    assignment: Message,
    partition: Int,
    code: StageCode,
    context: TaskContext,
    report: Array[Byte] => Unit
) extends Iterator[(Int, Frame)] {
  private val node = NodeProcess.borrow()
  private val files = new HadoopFiles(code.hadoopConf.value.value)
  private var waiting: Option[(Int, Frame)] = None
  private var written = 0
  private var ended = false

  context.addTaskCompletionListener[Unit] { _ =>
    if (!ended) node.kill()
    files.cleanUp()
  }
  node.send(assignment)

  def hasNext: Boolean = {
    if (waiting.isEmpty && !ended) waiting = nextFrame()
    waiting.isDefined
  }

  def next(): (Int, Frame) = try { hasNext; waiting.get } finally waiting = None

  @tailrec private def nextFrame(): Option[(Int, Frame)] = {
    val message = node.receive()
    message.kind match {
      case "frame" =>
        written += 1
        Some((message.number(1).toInt, Frame(partition, written, message.fields(2))))
      case "fetch" =>
        node.send(code.pieces(message.number(1).toInt).value)
        nextFrame()
      case "file" =>
        node.send(files.answer(message))
        nextFrame()
      case "threw" =>
        // The process is not used again, as the task may have left work running in it.
        throw new NodeFailure("threw", message.text(1), message.fields(2))
      case "done" =>
        ended = true
        NodeProcess.giveBack(node)
        report(message.fields(1))
        None
    }
  }
}
