// The bridge is in Spark's own package for the sake of `submitMapStage`, which runs a shuffle with no job after it.
package org.apache.spark.kindling

import java.io.{FileDescriptor, FileInputStream, FileOutputStream}
import java.util.concurrent.{Executors, Semaphore, TimeUnit}

import org.apache.spark.deploy.SparkHadoopUtil
import org.apache.spark.{SparkConf, SparkContext}

/** The Spark application. It does what the Node driver says, and ends when that has gone. */
object Bridge {
  /** Standard input is a socket, and so carries both directions. */
  lazy val driver = new Wire(new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.in))

  private val SecondsToStop = 5L
  /** The pieces of a large broadcast, if all were read while Spark is busy, might not fit in the heap. */
  private val MostWaitingPieces = 16

  /** Only where neither --conf nor spark-defaults.conf says otherwise. */
  private val Defaults = Seq(
    // The Node driver takes each result as it comes, and has its own limit.
    "spark.driver.maxResultSize" -> "0",
    // Otherwise each open shuffle file holds on to its last hundred frames.
    "spark.serializer.objectStreamReset" -> "1",
    // A task carries its share of a `parallelize`.
    "spark.rpc.message.maxSize" -> "1024",
    "spark.locality.wait" -> "500ms",
    "spark.ui.showConsoleProgress" -> "false",
    // Otherwise a name node that does not answer is tried for a quarter of an hour.
    "spark.hadoop.ipc.client.connect.max.retries.on.timeouts" -> "1"
  )

  def run(): Unit = orExit {
    val conf = new SparkConf()
    for ((key, value) <- Defaults) conf.setIfMissing(key, value)
    reserveMemoryForNode(conf)
    driver.send(Message("launched"))

    // Each has a thread, so that this one is always free to notice that the driver has gone.
    val stageThread, fileThread = Executors.newSingleThreadExecutor()
    lazy val stages = new Stages(new SparkContext(conf))
    lazy val files = new HadoopFiles(SparkHadoopUtil.get.newConfiguration(conf))
    stageThread.execute(() => orExit { stages; driver.send(Message("ready")) })

    val room = new Semaphore(MostWaitingPieces)
    for (message <- Iterator.continually(driver.receive()).takeWhile(_.isDefined).flatten) {
      if (message.kind == "file") fileThread.execute(() => orExit(driver.send(files.answer(message))))
      else {
        val pieces = if (message.kind == "piece") 1 else 0
        room.acquire(pieces)
        stageThread.execute(() => orExit { stages.obey(message); room.release(pieces) })
      }
    }

    files.awaitPublishing()
    fileThread.execute(() => files.cleanUp())
    fileThread.shutdown()
    fileThread.awaitTermination(SecondsToStop, TimeUnit.SECONDS)
    exit(0)
  }

  /** YARN and Kubernetes kill an executor whose processes outgrow its heap and its overhead. Other masters ignore this. */
  private def reserveMemoryForNode(conf: SparkConf): Unit = {
    val ways = Seq("executor.memoryOverhead", "executor.memoryOverheadFactor", "kubernetes.memoryOverheadFactor")
    if (!ways.exists(way => conf.contains(s"spark.$way"))) {
      // Spark's own default, which the JVM still needs.
      val least = conf.getSizeAsMb("spark.executor.minMemoryOverhead", "384m")
      val forJvm = least max conf.getSizeAsMb("spark.executor.memory", "1g") / 10
      val processes = (conf.getInt("spark.executor.cores", 1) / conf.get("spark.task.cpus", "1").toDouble).toInt max 1
      val forNode = processes * conf.get("spark.kindling.heapMegabytes").toLong
      conf.set("spark.executor.memoryOverhead", s"${forJvm + forNode}m")
    }
  }

  private def orExit(work: => Unit): Unit =
    try work
    catch {
      case error: Throwable =>
        error.printStackTrace()
        driver.send(Message("broken", error))
        exit(1)
    }

  /** Spark's own shutdown hook stops the context, but may wait long for a master that is not there. */
  private def exit(status: Int): Unit = {
    new Thread(() => { TimeUnit.SECONDS.sleep(SecondsToStop); Runtime.getRuntime.halt(status) }).start()
    System.exit(status)
  }
}
