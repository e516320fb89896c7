package io.uncross.cli;

import io.uncross.cli.process.ChildJvm;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.OperatorKey;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.transport.Address;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.agrona.IoUtil;

/**
 * Lets the tests' many processes start in half the time, by the means that the distribution uses: jars with no signature, and
 * an archive of the classes that a run loads. Both are made once for each build, in {@code target/quick-start}.
 */
final class QuickStart {
    private static final Path FOLDER = Path.of("target", "quick-start").toAbsolutePath();
    private static final Path ARCHIVE = FOLDER.resolve("classes.jsa");
    private static final String CLASS_PATH = prepare();

    private QuickStart() {}

    /** Changes a command line of {@link ChildJvm}. */
    static List<String> applyTo(List<String> command) {
        int option = command.indexOf("-cp");
        command.set(option + 1, CLASS_PATH);
        command.addAll(option, List.of("-XX:SharedArchiveFile=" + ARCHIVE, "-Xlog:cds*=off"));
        return command;
    }

    private static String prepare() {
        List<Path> entries = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(Files::exists)
                .toList();
        try (FileChannel lock = FileChannel.open(
                Files.createDirectories(FOLDER).resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            Path done = FOLDER.resolve("class-path-" + stampOf(entries));
            if (!Files.exists(done)) {
                List<String> jars = new ArrayList<>();
                for (Path entry : entries) {
                    jars.add(plainJar(entry, FOLDER.resolve(jars.size() + ".jar"))
                            .toString());
                }
                String classPath = String.join(File.pathSeparator, jars);
                archiveClasses(classPath);
                Files.writeString(done, classPath);
            }
            return Files.readString(done);
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("cannot prepare " + FOLDER, e);
        }
    }

    /** It changes with any file of the class path. */
    private static long stampOf(List<Path> entries) throws IOException {
        long stamp = entries.hashCode();
        for (Path entry : entries) {
            try (Stream<Path> files = Files.walk(entry)) {
                stamp += files.mapToLong(file -> file.toFile().lastModified()).sum();
            }
        }
        return stamp;
    }

    /** The archive takes no classes from a directory or a signed jar. */
    private static Path plainJar(Path entry, Path copy) throws IOException {
        if (Files.isDirectory(entry)) {
            return pack(entry, copy);
        }
        try (FileSystem jar = FileSystems.newFileSystem(entry);
                Stream<Path> top = Files.walk(jar.getPath("/"), 2)) {
            return top.anyMatch(file -> file.toString().endsWith(".SF")) ? pack(jar.getPath("/"), copy) : entry;
        }
    }

    private static Path pack(Path root, Path jar) throws IOException {
        try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)));
                Stream<Path> files = Files.walk(root)) {
            out.setLevel(Deflater.NO_COMPRESSION);
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = root.relativize(file).toString().replace(File.separatorChar, '/');
                if (!name.matches("META-INF/(.*\\.(SF|.SA|MF)|versions/.*)")) {
                    out.putNextEntry(new ZipEntry(name));
                    Files.copy(file, out);
                }
            }
        }
        return jar;
    }

    private static void archiveClasses(String classPath) throws IOException, InterruptedException {
        Path data = FOLDER.resolve("data");
        IoUtil.delete(data.toFile(), false);
        Files.deleteIfExists(ARCHIVE);
        List<String> command = ChildJvm.LAUNCHER.java(
                List.of("-XX:TieredStopAtLevel=1", "-XX:ArchiveClassesAtExit=" + ARCHIVE),
                classPath,
                Training.class.getName(),
                List.of(data.toString()));
        new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(FOLDER.resolve("training.log").toFile())
                .start()
                .waitFor();
    }

    /** Loads what the tests' processes commonly do. */
    static final class Training {
        private Training() {}

        public static void main(String[] arguments) {
            Path data = Path.of(arguments[0]);
            Uncross.execute("run", "../examples/venue.jsonl", "--data", data.toString());
            try (DataDirectory directory = DataDirectory.open(data, warning -> {});
                    SingleNode node = new SingleNode(
                            directory, new PipelineSettings(), Address.parse("127.0.0.1:0"), new GatewayLimits())) {
                Uncross.execute(
                        "send",
                        "--key",
                        data.resolve(OperatorKey.FILE_NAME).toString(),
                        "--connect",
                        node.address().toString(),
                        "../examples/venue.jsonl");
                node.metrics();
            }
            System.exit(Uncross.execute("replay", "verify", data.toString()));
        }
    }
}
