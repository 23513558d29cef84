package org.apache.spark.kindling

/**
 * Starts the bridge, unless this jar was compiled for another Spark or Scala: the same `spark-submit` may lead to either.
 * So that it runs on any of them, it uses nothing but their version numbers.
 */
object Launcher {
  def main(arguments: Array[String]): Unit = {
    val versions = "spark-" + org.apache.spark.SPARK_VERSION + "-scala-" + scala.util.Properties.versionNumberString
    if (versions == arguments(0)) Bridge.run() else System.exit(75) // See OTHER_VERSIONS in bridge-jar.ts.
  }
}
