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

  <artifactId>uncross-client</artifactId>
  <description>What a trading program imports: connect, order, follow books.</description>

  <dependencies>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-transport</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
