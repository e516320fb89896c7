package io.uncross.cli;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.ClassFile;
import javassist.bytecode.MethodInfo;

/** The Java types and members that docs/architecture.md promises, as class files with no code, in whatever module. */
final class PromisedApi {
    /** Every public type in these, but not in the packages below them. */
    private static final Set<String> PACKAGES = Set.of("io.uncross.client", "io.uncross.protocol.sbe");

    /** Public in those packages only because the web gateway needs them. */
    private static final Set<String> EXCEPTIONS =
            Set.of("io.uncross.client.RelayedFeed", "io.uncross.client.RelayedSession");

    /** Each with its nested types. */
    private static final Set<String> TYPES = Set.of(
            "io.uncross.engine.Engine",
            "io.uncross.engine.embedded.EmbeddedExchange",
            "io.uncross.engine.events.EventLog",
            "io.uncross.engine.events.EventSink",
            "io.uncross.protocol.Decimals",
            "io.uncross.protocol.UncrossException",
            "io.uncross.protocol.io.InputException",
            "io.uncross.protocol.names.OrderHasher",
            "io.uncross.protocol.names.OrderTerms",
            "io.uncross.protocol.schema.MessageValidator",
            "io.uncross.protocol.session.SigningKey",
            "io.uncross.protocol.session.VerifyingKey");

    /** Types of which only one method is promised. */
    private static final Map<String, String> METHODS = Map.of("io.uncross.protocol.text.TextCommand", "parse");

    private static final List<String> IMPLEMENTATION_ATTRIBUTES =
            List.of("BootstrapMethods", "NestHost", "NestMembers", "Record", "SourceFile");
    private static final LocalDateTime FIXED_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);
    private static final String CLASS = ".class";

    private final Map<String, ClassFile> types = new TreeMap<>();

    PromisedApi(String classPath) throws IOException {
        for (String entry : classPath.split(File.pathSeparator, -1)) {
            if (entry.endsWith(".jar")) {
                try (FileSystem jar = FileSystems.newFileSystem(Path.of(entry))) {
                    addFrom(jar.getPath("/"));
                }
            } else {
                addFrom(Path.of(entry));
            }
        }
    }

    ClassFile type(Class<?> type) {
        return types.get(type.getName());
    }

    /** It is not compressed, because the classes are much alike and compress far better as a whole. */
    byte[] toJar() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream jar = new ZipOutputStream(bytes)) {
            jar.setLevel(Deflater.NO_COMPRESSION);
            for (ClassFile type : types.values()) {
                ZipEntry entry = new ZipEntry(type.getName().replace('.', '/') + CLASS);
                entry.setTimeLocal(FIXED_TIME);
                jar.putNextEntry(entry);
                type.write(new DataOutputStream(jar));
            }
        }
        return bytes.toByteArray();
    }

    private void addFrom(Path root) throws IOException {
        Path project = root.resolve("io").resolve("uncross");
        if (!Files.isDirectory(project)) {
            return;
        }
        try (Stream<Path> files = Files.walk(project)) {
            for (Path file : files.toList()) {
                String name = root.relativize(file)
                        .toString()
                        .replace(root.getFileSystem().getSeparator(), ".");
                if (name.endsWith(CLASS) && isPromised(name.substring(0, name.length() - CLASS.length()))) {
                    add(file);
                }
            }
        }
    }

    private static boolean isPromised(String name) {
        if (EXCEPTIONS.contains(name.split("\\$", -1)[0])) {
            return false;
        }
        return PACKAGES.contains(name.substring(0, name.lastIndexOf('.')))
                || TYPES.contains(name.split("\\$", -1)[0])
                || METHODS.containsKey(name);
    }

    private void add(Path file) throws IOException {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)))) {
            ClassFile type = new ClassFile(in);
            if (isVisible(type.getAccessFlags())) {
                strip(type);
                types.put(type.getName(), type);
            }
        }
    }

    private static void strip(ClassFile type) {
        String onlyMethod = METHODS.get(type.getName());
        type.getFields().removeIf(field -> !isVisible(field.getAccessFlags()) || onlyMethod != null);
        type.getMethods().removeIf(method -> !isVisible(method.getAccessFlags()));
        type.getMethods().removeIf(method -> onlyMethod != null && !onlyMethod.equals(method.getName()));
        type.getMethods().forEach(MethodInfo::removeCodeAttribute);
        IMPLEMENTATION_ATTRIBUTES.forEach(type::removeAttribute);
        type.compact();
    }

    private static boolean isVisible(int flags) {
        return AccessFlag.isPublic(flags) || AccessFlag.isProtected(flags);
    }
}
