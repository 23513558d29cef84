package org.apache.spark.kindling

import java.nio.file.Files

import org.apache.spark._
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.rdd.RDD
import org.apache.spark.util.SerializableConfiguration

/** Bytes that only Node can read, with the task that wrote them and their place in its output. */
case class Frame(task: Int, number: Int, bytes: Array[Byte])

/** A partition of a store. */
case class Input(rdd: RDD[(Int, Frame)], partition: Partition)

/** What all the tasks of a stage share. */
case class StageCode(
    stage: String,
    bytes: Array[Byte],
    folders: Array[Broadcast[Message]],
    pieces: Map[Int, Broadcast[Message]],
    hadoopConf: Broadcast[SerializableConfiguration]
)

/** `index` counts the tasks of this RDD, which may be for only some of Kindling's partitions. */
class NodeTask(val index: Int, val partition: Int, val order: Array[Byte], @transient val inputs: Array[Input])
    extends Partition {
  /** An RDD travels once for a stage, not with each task, so it is named by its id. */
  val reads: Array[(Int, Partition)] = inputs.map(input => (input.rdd.id, input.partition))
}

/** One stage. Its records are the frames that Node writes, each under the partition that it is for. */
class NodeRDD(
    sc: SparkContext,
    code: StageCode,
    @transient val tasks: Array[NodeTask],
    parents: Array[RDD[(Int, Frame)]]
) extends RDD[(Int, Frame)](sc, Nil) {
  val cachesInARow: Int = parents.collect { case cache: NodeRDD => cache.cachesInARow + 1 }.foldLeft(0)(_ max _)

  private val outcomes = new Outcomes
  sc.register(outcomes)

  override def getPartitions: Array[Partition] = tasks.toArray[Partition]

  /** From these Spark knows where a task had best run, and what to compute again when an executor is lost. */
  override def getDependencies: Seq[Dependency[_]] = parents.toSeq.map { parent =>
    new NarrowDependency(parent) {
      def getParents(index: Int): Seq[Int] = tasks(index).inputs.filter(_.rdd eq rdd).map(_.partition.index).toSeq
    }
  }

  override def compute(partition: Partition, context: TaskContext): Iterator[(Int, Frame)] = {
    val task = partition.asInstanceOf[NodeTask]
    // Spark tries a failed task again at once. This leaves the driver time to call that off.
    if (context.attemptNumber() > 0) Thread.sleep(1000)
    code.folders.foreach(ExecutorFolder.unpack)

    val scratch = Files.createTempDirectory(ExecutorFolder.path, "task-")
    context.addTaskCompletionListener[Unit](_ => ExecutorFolder.remove(scratch))
    val spool = scratch.resolve("inputs")
    val places = Spool.write(
      spool,
      task.reads.iterator.map { case (id, partition) => parents.find(_.id == id).get.iterator(partition, context) }
    )
    val assignment = Message(Seq[Any]("task", code.bytes, task.order, scratch, spool) ++ places: _*)
    val report = (outcome: Array[Byte]) =>
      outcomes.add(Message("succeeded", code.stage, task.partition, context.taskAttemptId(), TaskWatcher.here, outcome))
    new Conversation(assignment, task.partition, code, context, report)
  }
}
