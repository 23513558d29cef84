package org.apache.spark.kindling

import java.util.concurrent.ConcurrentHashMap

import scala.collection.concurrent.TrieMap

import org.apache.spark._
import org.apache.spark.scheduler._
import org.apache.spark.util.AccumulatorV2

/** Carries what a task reports to the Node driver. Spark merges only what has succeeded, and before the job ends. */
class Outcomes extends AccumulatorV2[Message, List[Message]] {
  private var messages = List.empty[Message]

  def isZero: Boolean = messages.isEmpty
  def value: List[Message] = messages
  def add(message: Message): Unit = messages ::= message
  def reset(): Unit = messages = Nil
  def copy(): Outcomes = { val copy = new Outcomes; copy.messages = messages; copy }
  def merge(other: AccumulatorV2[Message, List[Message]]): Unit = other.value.foreach(Bridge.driver.send)
}

/** Tells the Node driver of executors that come and go, and of tasks that start and fail. */
class TaskWatcher(sc: SparkContext) extends SparkListener {
  private class Watched(val stage: String, val rdd: NodeRDD) {
    val running = ConcurrentHashMap.newKeySet[Long]()
  }
  private val byRdd, bySparkStage = TrieMap[Int, Watched]()

  sc.addSparkListener(this)
  countExecutors()

  def begin(stage: String, rdd: NodeRDD): Unit = byRdd(rdd.id) = new Watched(stage, rdd)

  def end(stage: String, error: Option[Throwable]): Unit = {
    val watched = byRdd.values.find(_.stage == stage).get
    if (error.isDefined) awaitKilledTasks(watched)
    byRdd -= watched.rdd.id
    bySparkStage --= bySparkStage.filter(_._2 eq watched).keys
    Bridge.driver.send(Message(Seq("ended", stage) ++ error.map(_.toString): _*))
  }

  override def onExecutorAdded(event: SparkListenerExecutorAdded): Unit = countExecutors()
  override def onExecutorRemoved(event: SparkListenerExecutorRemoved): Unit = countExecutors()

  override def onStageSubmitted(event: SparkListenerStageSubmitted): Unit =
    for (watched <- byRdd.get(event.stageInfo.rddInfos.head.id)) bySparkStage(event.stageInfo.stageId) = watched

  override def onTaskStart(event: SparkListenerTaskStart): Unit =
    for (watched <- bySparkStage.get(event.stageId)) {
      watched.running.add(event.taskInfo.taskId)
      tell("started", watched, event.taskInfo)
    }

  override def onTaskEnd(event: SparkListenerTaskEnd): Unit =
    for (watched <- bySparkStage.get(event.stageId)) {
      def failed(kind: String, summary: String, details: Any = "") =
        tell("failed", watched, event.taskInfo, kind, summary, details)
      event.reason match {
        case thrown: ExceptionFailure =>
          thrown.exception match {
            case Some(failure: NodeFailure) => failed(failure.kind, failure.getMessage, failure.details)
            case _ => failed("lost", s"${thrown.className}: ${thrown.description}")
          }
        case reason: TaskFailedReason if !reason.isInstanceOf[TaskKilled] => failed("lost", reason.toErrorString)
        case _ =>
      }
      watched.running.remove(event.taskInfo.taskId)
    }

  private def tell(kind: String, watched: Watched, task: TaskInfo, more: Any*): Unit = {
    val partition = watched.rdd.tasks(task.partitionId).partition
    val worker = TaskWatcher.name(task.executorId, task.host)
    Bridge.driver.send(Message(Seq[Any](kind, watched.stage, partition, task.taskId, worker) ++ more: _*))
  }

  private def countExecutors(): Unit =
    Bridge.driver.send(Message("executors", if (sc.isLocal) 1 else sc.getExecutorIds().size, sc.defaultParallelism))

  private def awaitKilledTasks(watched: Watched): Unit = {
    val deadline = System.nanoTime() + 10e9.toLong
    scala.util.Try(sc.listenerBus.waitUntilEmpty())
    while (!watched.running.isEmpty && System.nanoTime() < deadline) Thread.sleep(10)
  }
}

object TaskWatcher {
  def name(executor: String, host: String): String = s"executor $executor on $host"
  def here: String = name(SparkEnv.get.executorId, SparkEnv.get.blockManager.blockManagerId.host)
}
