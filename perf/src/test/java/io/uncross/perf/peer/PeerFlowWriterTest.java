package io.uncross.perf.peer;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeerFlowWriterTest {
    @Test
    void thePeerGetsEveryCommandButTheBoundariesAndAnOrderKeepsItsIdAndOwner(@TempDir Path folder) throws IOException {
        EncodedCommands setUp = new EncodedCommands();
        EncodedCommands timed = new EncodedCommands();
        MarketMakerFlow flow = new MarketMakerFlow(Workload.SPOT, 1);
        flow.setUp(setUp);
        flow.generate(5000, timed);
        Path file = folder.resolve("peer");
        PeerFlowWriter.write(1000, setUp, timed, file);

        Map<Long, Integer> owners = new HashMap<>();
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)))) {
            assertThat(in.readInt()).isEqualTo(1000);
            assertThat(readPart(in, owners)).isEqualTo(Workload.SPOT.orders());
            assertThat(readPart(in, owners)).isEqualTo(5000).isEqualTo(timed.commands());
        }
    }

    private static int readPart(DataInputStream in, Map<Long, Integer> owners) throws IOException {
        int count = 0;
        for (char kind = in.readChar(); kind != '.'; kind = in.readChar()) {
            long id = in.readLong();
            int account = in.readInt();
            in.skipNBytes(1 + 2 * Long.BYTES);
            switch (kind) {
                case 'M' -> assertThat(owners.get(id)).isEqualTo(account);
                case 'C' -> assertThat(owners.remove(id)).isEqualTo(account);
                default -> assertThat(owners.put(id, account)).isNull();
            }
            count++;
        }
        return count;
    }
}
