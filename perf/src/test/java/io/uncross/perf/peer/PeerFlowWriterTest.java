package io.uncross.perf.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.LobsterFlow;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import io.uncross.protocol.io.TextInput;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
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

    @Test
    void aPartialCancelOfLobsterReducesThePeersOrderByItsSize(@TempDir Path folder) throws IOException {
        byte[] rows = "34200.1,1,11,100,5850000,1\n34200.5,2,11,30,5850000,1\n".getBytes(UTF_8);
        EncodedCommands timed = new EncodedCommands();
        try (LobsterFlow flow = new LobsterFlow(new TextInput("flow.csv", new ByteArrayInputStream(rows)))) {
            flow.generate(Long.MAX_VALUE, timed);
        }
        Path file = folder.resolve("peer");

        PeerFlowWriter.write(1000, new EncodedCommands(), timed, file);

        List<String> records = new ArrayList<>();
        try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
            in.skipNBytes(Integer.BYTES + Character.BYTES);
            for (char kind = in.readChar(); kind != '.'; kind = in.readChar()) {
                long id = in.readLong();
                in.skipNBytes(Integer.BYTES + 1 + Long.BYTES);
                records.add(kind + " " + id + " " + in.readLong());
            }
        }
        assertThat(records).containsExactly("L 1 100", "R 1 30");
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
