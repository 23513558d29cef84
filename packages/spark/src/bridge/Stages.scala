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
  private val parcels = mutable.Map[Int, Broadcast[Message]]()
  /** For each store, where its partitions are. A cache may be filled by several stages. */
  private val stores = mutable.Map[Int, mutable.Map[Int, Input]]()

  def obey(message: Message): Unit = message.kind match {
    case "parcel" => parcels(message.number(1).toInt) = sc.broadcast(message)
    case "forget" => parcels -= message.number(1).toInt
    case "stage" => run(message)
    case "cancel" => sc.cancelJobGroup(message.text(1))
    case "release" =>
      for (store <- stores.remove(message.number(1).toInt); rdd <- store.values.map(_.rdd).toSet[RDD[_]])
        rdd.unpersist(blocking = false)
  }

  private def run(order: Message): Unit = {
    val (stage, title, end) = (order.text(1), order.text(2), order.text(3))
    val tasks = order.fields.drop(9).grouped(3).map(new Message(_)).toArray
    val inputs = tasks.map(_.numbers(1).grouped(2).map(pair => stores(pair(0))(pair(1))).toArray)
    val code = StageCode(
      stage,
      order.fields(6),
      folders = order.numbers(7).map(parcels).toArray,
      broadcasts = order.numbers(8).map(id => id -> parcels(id)).toMap,
      hadoopConf
    )
    sc.setJobGroup(stage, title, interruptOnCancel = true)
    sc.setCallSite(title)
    val rdd = new NodeRDD(sc, code, tasks.zip(inputs).zipWithIndex.map { case ((task, inputs), index) =>
      new NodeTask(index, task.number(0).toInt, task.fields(2), inputs)
    }, inputs.flatten.map(_.rdd).distinct).setName(title)
    watcher.begin(stage, rdd)

    def store = stores.getOrElseUpdate(order.number(4).toInt, mutable.Map())
    def runTasks() = sc.submitJob(rdd, Stages.drain, tasks.indices, (_: Int, _: Unit) => (), ())
    val job: FutureAction[_] =
      if (end == "result") runTasks()
      else if (end == "cache" && rdd.cachesInARow < MaxCachesInARow) {
        for (task <- rdd.tasks) store(task.partition) = Input(rdd.persist(StorageLevel.MEMORY_AND_DISK), task)
        runTasks()
      } else {
        val shuffled = new ShuffledRDD[Int, Frame, Frame](rdd, new AsRouted(order.number(5).toInt))
        val written = if (end == "cache") rdd.tasks.map(_.partition).toSeq else shuffled.partitions.indices
        for (partition <- written) store(partition) = Input(shuffled, shuffled.partitions(partition))
        sc.submitMapStage(shuffled.dependencies.head.asInstanceOf[ShuffleDependency[Int, Frame, Frame]])
      }
    job.onComplete(result => watcher.end(stage, result.failed.toOption))(ExecutionContext.global)
  }
}

object Stages {
  private val drain = (frames: Iterator[(Int, Frame)]) => frames.foreach(_ => ())
}
