package org.apache.spark.kindling

import scala.collection.mutable
import scala.concurrent.ExecutionContext

import org.apache.spark._
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.rdd.{RDD, ShuffledRDD}
import org.apache.spark.storage.StorageLevel
import org.apache.spark.util.SerializableConfiguration

/** Node has chosen each frame's partition already. */
class AsRouted(val numPartitions: Int) extends Partitioner {
  def getPartition(key: Any): Int = key.asInstanceOf[Int]
}

/** Makes an RDD of each of Kindling's stages, and has Spark run it. A store is a shuffle or a persisted RDD. */
class Stages(sc: SparkContext) {
  /** A task carries the caches behind it, so a long chain of them is cut by keeping one as a shuffle. */
  private val MaxCachesInARow = 12

  private val watcher = new TaskWatcher(sc)
  private val hadoopConf = sc.broadcast(new SerializableConfiguration(sc.hadoopConfiguration))
  /** Folders of files, and pieces of broadcasts, by their numbers. */
  private val sent = mutable.Map[Int, Broadcast[Message]]()
  /** For each store, where its partitions are. A cache may be filled by several stages. */
  private val stores = mutable.Map[Int, mutable.Map[Int, Input]]()

  def obey(message: Message): Unit = message.kind match {
    case "folder" | "piece" => sent(message.number(1).toInt) = sc.broadcast(message)
    case "forget" => sent -= message.number(1).toInt
    case "stage" => run(new StageOrder(message))
    case "cancel" => sc.cancelJobGroup(message.text(1))
    case "release" =>
      for (store <- stores.remove(message.number(1).toInt); rdd <- store.values.map(_.rdd).toSet[RDD[_]])
        rdd.unpersist(blocking = false)
  }

  private def run(order: StageOrder): Unit = {
    sc.setJobGroup(order.stage, order.title, interruptOnCancel = true)
    sc.setCallSite(order.title)
    val rdd = rddOf(order)
    watcher.begin(order.stage, rdd)
    val job = order.end match {
      case "result" => runTasks(rdd)
      case "cache" if rdd.cachesInARow < MaxCachesInARow => runCache(order, rdd)
      case "cache" => runShuffle(order, rdd, rdd.tasks.map(_.partition).toSeq)
      case "shuffle" => runShuffle(order, rdd, 0 until order.partitions)
    }
    job.onComplete(result => watcher.end(order.stage, result.failed.toOption))(ExecutionContext.global)
  }

  private def rddOf(order: StageOrder): NodeRDD = {
    val pieces = order.pieces.map(id => id -> sent(id)).toMap
    val code = StageCode(order.stage, order.code, order.folders.map(sent).toArray, pieces, hadoopConf)
    val tasks = for ((task, index) <- order.tasks.zipWithIndex) yield {
      val inputs = for ((store, partition) <- task.reads) yield stores(store)(partition)
      new NodeTask(index, task.partition, task.bytes, inputs)
    }
    new NodeRDD(sc, code, tasks, tasks.flatMap(_.inputs).map(_.rdd).distinct).setName(order.title)
  }

  private def storeOf(order: StageOrder) = stores.getOrElseUpdate(order.store, mutable.Map())

  private def runTasks(rdd: NodeRDD): FutureAction[_] =
    sc.submitJob(rdd, Stages.drain, rdd.tasks.indices, (_: Int, _: Unit) => (), ())

  private def runCache(order: StageOrder, rdd: NodeRDD): FutureAction[_] = {
    for (task <- rdd.tasks) storeOf(order)(task.partition) = Input(rdd, task)
    runTasks(rdd.persist(StorageLevel.MEMORY_AND_DISK))
  }

  private def runShuffle(order: StageOrder, rdd: NodeRDD, written: Seq[Int]): FutureAction[_] = {
    val shuffled = new ShuffledRDD[Int, Frame, Frame](rdd, new AsRouted(order.partitions))
    for (partition <- written) storeOf(order)(partition) = Input(shuffled, shuffled.partitions(partition))
    sc.submitMapStage(shuffled.dependencies.head.asInstanceOf[ShuffleDependency[Int, Frame, Frame]])
  }
}

object Stages {
  private val drain = (frames: Iterator[(Int, Frame)]) => frames.foreach(_ => ())
}
