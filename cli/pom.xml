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

  <artifactId>uncross-cli</artifactId>
  <description>The uncross command and the distribution.</description>

  <properties>
    <!-- Tests of real nodes spend half their time waiting. -->
    <tests.forks>3</tests.forks>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-gateway-aeron</artifactId>
    </dependency>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-client</artifactId>
      <!-- The gateway brings Aeron and Agrona, in aeron-all. -->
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
      <artifactId>uncross-replay-tool</artifactId>
      <exclusions>
        <exclusion>
          <groupId>org.agrona</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-gateway-web</artifactId>
      <exclusions>
        <exclusion>
          <groupId>io.uncross</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-perf</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
    </dependency>
    <!-- A faster AES-GCM. Where its native library does not load, the JDK's is used. -->
    <dependency>
      <groupId>software.amazon.cryptools</groupId>
      <artifactId>AmazonCorrettoCryptoProvider</artifactId>
      <classifier>linux-x86_64</classifier>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.siom79.japicmp</groupId>
      <artifactId>japicmp</artifactId>
    </dependency>
    <dependency>
      <groupId>io.uncross</groupId>
      <artifactId>uncross-engine</artifactId>
      <type>test-jar</type>
      <exclusions>
        <exclusion>
          <groupId>org.agrona</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <!-- target/uncross is the program as ./uncross runs it: bin/ and lib/. The archive adds the docs. -->
  <build>
    <finalName>uncross</finalName>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>add-test-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>../examples/embedded/src/main/java</source>
                <source>../examples/market-maker/src/main/java</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <executions>
          <execution>
            <id>copy-launcher</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy-resources</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/uncross</outputDirectory>
              <resources>
                <resource>
                  <directory>src/dist</directory>
                  <includes>
                    <include>bin/*</include>
                    <include>lib/*</include>
                  </includes>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>copy-libraries</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/uncross/lib</outputDirectory>
              <includeScope>runtime</includeScope>
              <excludeGroupIds>org.bouncycastle,org.eclipse.collections</excludeGroupIds>
              <overWriteIfNewer>true</overWriteIfNewer>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The JVM checks a signed jar at every start, which takes longer than all the rest. These are copied unsigned. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <id>copy-signed-libraries</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <macrodef name="unsigned">
                  <attribute name="jar"/>
                  <sequential>
                    <local name="file"/>
                    <basename property="file" file="@{jar}"/>
                    <zip destfile="${project.build.directory}/uncross/lib/${file}" level="1" filesonly="true">
                      <zipfileset src="@{jar}" excludes="META-INF/*.SF META-INF/*.?SA META-INF/MANIFEST.MF META-INF/versions/**"/>
                    </zip>
                  </sequential>
                </macrodef>
                <unsigned jar="${org.bouncycastle:bcprov-jdk18on:jar}"/>
                <unsigned jar="${org.eclipse.collections:eclipse-collections:jar}"/>
                <unsigned jar="${org.eclipse.collections:eclipse-collections-api:jar}"/>
              </target>
            </configuration>
          </execution>
          <!-- For the archive: the promised API, but for the codecs, which the schema describes. -->
          <execution>
            <id>javadoc</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <javadoc destdir="${project.build.directory}/javadoc" classpathref="maven.compile.classpath"
                         windowtitle="Uncross ${project.version}" encoding="UTF-8" failonerror="true"
                         additionalparam="-quiet -notimestamp -Xdoclint:none -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC">
                  <fileset dir="../client/src/main/java/io/uncross/client" excludes="Relayed*"/>
                  <fileset dir="../engine/src/main/java/io/uncross/engine"
                           includes="Engine.java embedded/EmbeddedExchange.java events/EventLog.java events/EventSink.java"/>
                  <fileset dir="../protocol/src/main/java/io/uncross/protocol"
                           includes="Decimals.java UncrossException.java io/InputException.java names/OrderHasher.java names/OrderTerms.java schema/MessageValidator.java session/SigningKey.java session/VerifyingKey.java text/TextCommand.java"/>
                </javadoc>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${project.build.directory}/uncross/lib</outputDirectory>
          <archive>
            <manifest>
              <mainClass>io.uncross.cli.Uncross</mainClass>
              <addClasspath>true</addClasspath>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
            <manifestEntries>
              <Add-Opens>java.base/jdk.internal.misc java.base/jdk.internal.ref java.base/java.lang.reflect java.base/sun.nio.ch</Add-Opens>
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.7.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>src/assembly/distribution.xml</descriptor>
              </descriptors>
              <finalName>uncross-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
