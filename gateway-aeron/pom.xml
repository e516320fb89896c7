<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.uncross</groupId>
    <artifactId>uncross-parent</artifactId>
    <version>2.0.0</version>
  </parent>

  <artifactId>uncross-gateway-aeron</artifactId>
  <description>Ingress, sessions, reports and market data over Aeron.</description>

  <properties>
    <!-- Tests of real nodes spend half their time waiting. -->
    <tests.forks>3</tests.forks>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-journal</artifactId>
      <exclusions>
        <exclusion>
          <groupId>org.agrona</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!--
      The cluster of this version comes in aeron-all, which also holds the classes of the driver and of Agrona. Their own
      jars are excluded, so that no class is there twice. The client library keeps to those jars.
    -->
    <dependency>
      <groupId>io.aeron</groupId>
      <artifactId>aeron-all</artifactId>
    </dependency>
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-exposition-textformats</artifactId>
    </dependency>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-transport</artifactId>
      <exclusions>
        <exclusion>
          <groupId>io.aeron</groupId>
          <artifactId>*</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.agrona</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-client</artifactId>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>io.aeron</groupId>
          <artifactId>*</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.agrona</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>software.amazon.cryptools</groupId>
      <artifactId>AmazonCorrettoCryptoProvider</artifactId>
      <classifier>linux-x86_64</classifier>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
