package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Aeron;
import io.aeron.FragmentAssembler;
import io.aeron.Image;
import io.aeron.Subscription;
import io.aeron.archive.client.AeronArchive;
import io.aeron.exceptions.AeronException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Reads another member's archive, on one thread. Its methods throw an {@link AeronException} if that member goes away. */
final class PeerLog implements AutoCloseable {
    private static final int REPLAY_STREAM = 120;
    private static final long REPLAY_NANOS = SECONDS.toNanos(10);

    private final AeronArchive archive;
    private final String replayChannel;
    private final List<Recording> recordings;

    /** It closes the archive's client. */
    PeerLog(AeronArchive archive, String replayChannel) {
        this.archive = archive;
        this.replayChannel = replayChannel;
        try {
            recordings = Recording.listAll(archive);
        } catch (AeronException e) {
            archive.close();
            throw e;
        }
    }

    /** Null if the member has no log yet. */
    @Nullable
    Recording log() {
        return recordings.stream()
                .filter(recording -> recording.stream() == Recording.LOG)
                .findFirst()
                .orElse(null);
    }

    /** The latest from which its log goes on, and that a journal with so many commands has reached. */
    @Nullable
    ClusterSnapshot latestSnapshotWithin(long journaled) {
        long start = Objects.requireNonNull(log()).start();
        Aeron aeron = archive.context().aeron();
        try (Subscription replays = aeron.addSubscription(replayChannel, REPLAY_STREAM)) {
            Recording module = null;
            for (Recording recording : recordings) {
                if (recording.stream() == Recording.MODULE_SNAPSHOT) {
                    module = recording;
                } else if (recording.stream() == Recording.SERVICE_SNAPSHOT && module != null) {
                    ClusterSnapshot snapshot = new ClusterSnapshot(read(module, replays), read(recording, replays));
                    module = null;
                    if (snapshot.isWhole() && snapshot.sequence() <= journaled) {
                        return snapshot.position() >= start ? snapshot : null;
                    }
                }
            }
            return null;
        }
    }

    @Override
    public void close() {
        archive.close();
    }

    private List<DirectBuffer> read(Recording recording, Subscription replays) {
        List<DirectBuffer> messages = new ArrayList<>();
        if (recording.stop() <= recording.start()) {
            return messages;
        }
        FragmentAssembler collect = new FragmentAssembler((buffer, offset, length, header) -> {
            byte[] message = new byte[length];
            buffer.getBytes(offset, message);
            messages.add(new UnsafeBuffer(message));
        });
        Aeron aeron = archive.context().aeron();
        ClientWait.until(aeron, REPLAY_NANOS, () -> replays.tryResolveChannelEndpointPort() != null);
        int session = (int) archive.startReplay(
                recording.id(),
                recording.start(),
                recording.stop() - recording.start(),
                replays.tryResolveChannelEndpointPort(),
                REPLAY_STREAM);
        ClientWait.until(aeron, REPLAY_NANOS, () -> {
            Image image = replays.imageBySessionId(session);
            return image != null && image.poll(collect, Integer.MAX_VALUE) >= 0 && image.position() >= recording.stop();
        });
        return messages;
    }
}
