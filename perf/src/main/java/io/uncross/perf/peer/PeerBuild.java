package io.uncross.perf.peer;

import io.uncross.protocol.UncrossException;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the project perf/peer in the clone that this program was built in, and has Maven build it. */
final class PeerBuild {
    private PeerBuild() {}

    /** The class path of exchange-core and its driver, with nothing of Uncross's on it. */
    static String classPath() throws IOException, InterruptedException {
        Path project = project();
        ProcessBuilder maven = new ProcessBuilder("mvn", "--quiet", "--batch-mode", "-Dstyle.color=never", "compile")
                .directory(project.toFile())
                .redirectErrorStream(true);
        Process build;
        try {
            build = maven.start();
        } catch (IOException e) {
            throw UncrossException.unusable("perf peer needs Maven to fetch exchange-core, and mvn is not on the PATH");
        }
        byte[] output = build.getInputStream().readAllBytes();
        if (build.waitFor() != 0) {
            System.err.write(output);
            throw UncrossException.failed("Maven could not fetch exchange-core and build " + project);
        }
        Path target = project.resolve("target");
        return target.resolve("classes")
                + File.pathSeparator
                + Files.readString(target.resolve("classpath")).strip();
    }

    private static Path project() {
        Path code = Path.of(URI.create(PeerBuild.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString()));
        for (Path folder = code; folder != null; folder = folder.getParent()) {
            Path project = folder.resolve("perf").resolve("peer");
            if (Files.isRegularFile(project.resolve("pom.xml"))) {
                return project;
            }
        }
        throw UncrossException.unusable("exchange-core is not part of the distribution: run ./uncross perf peer in a"
                + " clone of Uncross's source, where Maven fetches it");
    }
}
