package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.SessionListener;
import io.uncross.engine.Engine;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.ClassFile;
import javassist.bytecode.MethodInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

/**
 * Has japicmp compare the promised types with those of the last release, for binary and source compatibility. At a
 * release, {@code mvn verify -Duncross.release=true} makes today's types the baseline, provided that they pass.
 */
@DisabledIfSystemProperty(named = "quick", matches = ".*")
class PromisedApiTest {
    private static final Path BASELINE = Path.of("src", "test", "resources", "released-api.jar.gz");
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @Test
    void aProgramWrittenAgainstTheLastReleaseStillLinksAndCompiles() throws IOException {
        PromisedApi current = new PromisedApi(CLASS_PATH);

        assertThat(incompatibilities(current)).isEmpty();

        if (Boolean.getBoolean("uncross.release")) {
            try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(BASELINE))) {
                out.write(current.toJar());
            }
        }
    }

    @Test
    void aRemovedMethodAndANewAbstractOneAreBothFound() throws Exception {
        PromisedApi broken = new PromisedApi(CLASS_PATH);
        broken.type(Engine.class)
                .getMethods()
                .removeIf(method -> method.getName().equals("height"));
        ClassFile listener = broken.type(SessionListener.class);
        MethodInfo added = new MethodInfo(listener.getConstPool(), "onSomethingNew", "()V");
        added.setAccessFlags(AccessFlag.PUBLIC | AccessFlag.ABSTRACT);
        listener.addMethod(added);

        assertThat(incompatibilities(broken))
                .contains("REMOVED METHOD: PUBLIC(-) long height()")
                .contains("NEW METHOD: PUBLIC(+) ABSTRACT(+) void onSomethingNew()");
    }

    /** The report of japicmp on the types that break the promise, or nothing. */
    private static String incompatibilities(PromisedApi current) throws IOException {
        List<String> libraries = List.of(CLASS_PATH.split(File.pathSeparator, -1));
        JarArchiveComparatorOptions comparison = new JarArchiveComparatorOptions();
        comparison.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        comparison.setOldClassPath(libraries);
        comparison.setNewClassPath(libraries);
        comparison.setNoAnnotations(true);
        JApiCmpArchive released = new JApiCmpArchive(baseline(), "released", "the last release");
        JApiCmpArchive built = new JApiCmpArchive(current.toJar(), "built", "this build");
        List<JApiClass> types = new ArrayList<>(new JarArchiveComparator(comparison).compare(released, built));
        types.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());

        Options report = Options.newDefault();
        report.setOldArchives(List.of(released));
        report.setNewArchives(List.of(built));
        report.setOutputOnlyModifications(true);
        return types.isEmpty() ? "" : new StdoutOutputGenerator(report, types).generate();
    }

    private static byte[] baseline() throws IOException {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(BASELINE))) {
            return in.readAllBytes();
        }
    }
}
