package org.apache.spark.kindling

import java.io.{BufferedReader, InputStreamReader, UncheckedIOException}
import java.nio.charset.StandardCharsets.UTF_8
import java.util.concurrent.{ArrayBlockingQueue, ConcurrentLinkedDeque, TimeUnit}

import scala.annotation.tailrec
import scala.util.Try

import org.apache.spark.SparkEnv

/** A Node process on an executor. It runs one task at a time, and lives as long as the executor. */
class NodeProcess {
  private val process = {
    val conf = SparkEnv.get.conf
    // The conversation moves to descriptors 3 and 4, out of reach of whatever a task prints or starts.
    val shell = Seq("/bin/sh", "-c", """exec "$@" 3<&0 4>&1 </dev/null >&2""", "sh")
    val node = Seq(
      conf.get("spark.kindling.node", "node"),
      s"--max-old-space-size=${conf.get("spark.kindling.heapMegabytes")}",
      "--stack-size=6000", // A long row of narrow steps is as many nested generators.
      ExecutorFolder.path.resolve("runtime/spark-executor.cjs").toString
    )
    new ProcessBuilder(shell ++ node: _*).start()
  }
  private val wire = new Wire(process.getInputStream, process.getOutputStream)
  /** A task waits here and not on the pipe, where Spark could not interrupt it. */
  private val inbox = new ArrayBlockingQueue[Option[Message]](4)
  @volatile private var lastWords = ""
  private var hasSpoken = false

  private val reader = inBackground {
    var message: Option[Message] = None
    do { message = wire.receive(); inbox.put(message) } while (message.isDefined)
  }
  private val logger = inBackground {
    new BufferedReader(new InputStreamReader(process.getErrorStream, UTF_8)).lines.forEach { line =>
      System.err.println(line)
      lastWords = s"$lastWords$line\n".takeRight(4000)
    }
  }

  def send(message: Message): Unit = wire.send(message)

  @tailrec final def receive(): Message = inbox.take() match {
    case Some(message) if message.kind == "hello" => hasSpoken = true; receive()
    case Some(message) => message
    case None =>
      if (!process.waitFor(5, TimeUnit.SECONDS)) process.destroyForcibly().waitFor()
      logger.join(500)
      val kind = if (hasSpoken) "died" else "unstarted"
      throw new NodeFailure(kind, s"Node exited with code ${process.exitValue}", lastWords.getBytes(UTF_8))
  }

  def isAlive: Boolean = process.isAlive

  def kill(): Unit = {
    killDescendants()
    process.destroyForcibly().waitFor()
    reader.interrupt()
  }

  /** Such as the program of a `pipe`. Java 8 cannot list them, so there they end when they find their pipes closed. */
  private def killDescendants(): Unit = Try {
    val destroy = Class.forName("java.lang.ProcessHandle").getMethod("destroyForcibly")
    val descendants = classOf[Process].getMethod("descendants").invoke(process)
    descendants.asInstanceOf[java.util.stream.Stream[AnyRef]].toArray.foreach(destroy.invoke(_))
  }

  private def inBackground(work: => Unit): Thread = {
    val thread = new Thread(() => try work catch { case _: InterruptedException | _: UncheckedIOException => })
    thread.setDaemon(true)
    thread.start()
    thread
  }
}

object NodeProcess {
  private val idle = new ConcurrentLinkedDeque[NodeProcess]

  def borrow(): NodeProcess =
    Iterator.continually(idle.pollFirst()).takeWhile(_ != null).find(_.isAlive).getOrElse(new NodeProcess)

  def giveBack(node: NodeProcess): Unit = idle.addFirst(node)
}
