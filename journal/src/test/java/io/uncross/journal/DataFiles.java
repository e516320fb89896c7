package io.uncross.journal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.engine.pipeline.SpotCommands;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.agrona.DirectBuffer;

/** Looks at, copies and harms the files of a data directory. */
final class DataFiles {
    /** Where a record lies in its file. */
    record Place(int kind, long sequence, long start, long end) {}

    private DataFiles() {}

    /** An empty directory, as the first release made it. */
    static void createInFormat1(Path directory) throws IOException {
        DirectoryLayout layout = new DirectoryLayout(directory);
        layout.create();
        layout.writeFormat(StorageFormat.V1);
    }

    static void apply(DataDirectory directory, List<DirectBuffer> commands) {
        commands.forEach(command -> directory.apply(command, 0, command.capacity()));
    }

    /** The sequence, the digest, and every row of a state query. */
    static String describe(Replica replica) {
        CRC32C rows = new CRC32C();
        replica.deliverTo((audience, buffer, offset, length) -> {
            byte[] row = new byte[length];
            buffer.getBytes(offset, row);
            rows.update(row);
        });
        replica.apply(SpotCommands.state(), 0);
        replica.deliverTo((audience, buffer, offset, length) -> {});
        return replica.sequence() + " " + HexFormat.of().toHexDigits(replica.digest()) + " " + rows.getValue();
    }

    static String unbroken(List<DirectBuffer> commands, long count) {
        Replica replica = new Replica();
        commands.stream().limit(count).forEach(command -> replica.apply(command, 0));
        return describe(replica);
    }

    static List<Path> files(Path directory) throws IOException {
        try (Stream<Path> all = Files.walk(directory)) {
            return all.filter(Files::isRegularFile).sorted().toList();
        }
    }

    static List<Path> segments(Path directory) throws IOException {
        return Segment.list(new DirectoryLayout(directory)).stream()
                .map(Segment::file)
                .filter(Files::exists)
                .toList();
    }

    static List<Place> records(Path file) throws IOException {
        List<Place> places = new ArrayList<>();
        try (SegmentReader reader = new SegmentReader()) {
            reader.open(file);
            while (reader.next()) {
                long end = reader.position()
                        + RecordLayout.DOCUMENT_HEADER
                        + RecordLayout.align(RecordLayout.BODY + reader.bodyLength());
                places.add(new Place(reader.kind(), reader.sequence(), reader.position(), end));
            }
        }
        return places;
    }

    /** Where the intact records end. */
    static long endOfRecords(Path file) throws IOException {
        List<Place> places = records(file);
        return places.isEmpty() ? 0 : last(places).end;
    }

    static Place last(List<Place> places) {
        return places.get(places.size() - 1);
    }

    /** The hash of each file's content, to show that none changed. */
    static Map<Path, Integer> contents(Path directory) throws IOException {
        Map<Path, Integer> hashes = new TreeMap<>();
        for (Path file : files(directory)) {
            hashes.put(file, Arrays.hashCode(Files.readAllBytes(file)));
        }
        return hashes;
    }

    /** What a kill would leave of a directory that is open. Most of a live segment's empty room is left out. */
    static Path copy(Path from, Path to) throws IOException {
        for (Path file : files(from)) {
            Path target = to.resolve(from.relativize(file));
            Files.createDirectories(target.getParent());
            try (var in = Files.newInputStream(file)) {
                boolean segment = file.toString().endsWith(".cq4");
                Files.write(target, in.readNBytes(segment ? (int) endOfRecords(file) + 4096 : Integer.MAX_VALUE));
            }
        }
        return to;
    }

    static void delete(Path tree) throws IOException {
        try (Stream<Path> all = Files.walk(tree)) {
            for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    static void overwrite(Path file, long position, byte[] bytes) throws IOException {
        try (RandomAccessFile access = new RandomAccessFile(file.toFile(), "rw")) {
            access.seek(position);
            access.write(bytes);
        }
    }

    static void flip(Path file, long position, int bit) throws IOException {
        overwrite(file, position, new byte[] {(byte) (Files.readAllBytes(file)[(int) position] ^ (1 << bit))});
    }

    static void truncate(Path file, long length) throws IOException {
        try (RandomAccessFile access = new RandomAccessFile(file.toFile(), "rw")) {
            access.setLength(length);
        }
    }
}
