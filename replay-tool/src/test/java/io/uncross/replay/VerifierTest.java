package io.uncross.replay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.journal.Sha256;
import io.uncross.protocol.sbe.Place;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifierTest {
    @TempDir
    Path data;

    @TempDir
    Path other;

    @Test
    void aSoundDirectoryIsVerified() throws IOException {
        TestExchange.store(data, TestExchange.SPOT);

        assertThat(verify(data))
                .extracting(
                        VerificationResult::fault,
                        VerificationResult::commands,
                        VerificationResult::refused,
                        VerificationResult::blocks,
                        VerificationResult::digestsCompared,
                        VerificationResult::snapshotsCompared)
                .containsExactly(null, 25L, 2L, 3L, 1L, 1L);
    }

    @Test
    void theHashOfABlockIsOfItsCommandsAloneAndStaysAsTheJournalGrows() throws IOException {
        List<DirectBuffer> earlier = SpotCommands.flow(1, 200);
        List<DirectBuffer> all = SpotCommands.flow(1, 400);
        MessageDigest byDefinition = Sha256.create();
        for (DirectBuffer command : earlier) {
            ByteBuffer length = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
            byDefinition.update(length.putInt(0, command.capacity()));
            byDefinition.update(command.byteArray());
        }
        store(earlier.subList(0, 77));
        store(earlier.subList(77, earlier.size()));
        VerificationResult kept = verify(data);
        assertThat(kept.sha256()).isEqualTo(HexFormat.of().formatHex(byDefinition.digest()));

        store(all.subList(earlier.size(), all.size()));

        assertThat(verify(kept.hashedBlock(), kept.sha256()).fault()).isNull();
        assertThat(verify(kept.hashedBlock() + 1, kept.sha256()).fault()).contains("not " + kept.sha256());
        assertThat(verify(9999, kept.sha256()).fault()).startsWith("the journal ends after block");
    }

    @Test
    void everyFlippedByteOfEveryRecordIsFound() throws IOException {
        store(SpotCommands.flow(1, 0).subList(0, 2));
        Path file = data.resolve("journal/00000000000000000001/19700101F.cq4");
        byte[] bytes = Files.readAllBytes(file);
        int chroniclesOwn = 400;
        assertThat(bytes.length).isGreaterThan(chroniclesOwn + 200);

        for (int at = chroniclesOwn; at < bytes.length; at++) {
            byte[] flipped = bytes.clone();
            flipped[at] ^= (byte) (1 << (at % 7));
            Files.write(file, flipped);
            assertThat(verify(data).fault()).as("byte %d", at).contains(file.toString(), "at sequence");
        }
    }

    @Test
    void aSnapshotThatIsDamagedOrOfAnotherStateIsFound() throws IOException {
        TestExchange.store(data, TestExchange.SPOT);
        TestExchange.store(other, TestExchange.SPOT.replace("100000", "100001"));
        Path snapshot = History.open(data).snapshots().get(0).file();

        Files.writeString(snapshot, Files.readString(snapshot, ISO_8859_1).replace("alice", "elice"), ISO_8859_1);
        assertThat(verify(data).fault()).isEqualTo(snapshot + ", at sequence 25: the snapshot fails its checksum");

        Files.copy(History.open(other).snapshots().get(0).file(), snapshot, StandardCopyOption.REPLACE_EXISTING);
        assertThat(verify(data).fault()).endsWith("the snapshot differs from the state that the journal gives");
    }

    @Test
    void aDigestThatTheReplayDoesNotComeToIsFound() throws IOException {
        try (TestExchange exchange = new TestExchange(data)) {
            exchange.run(TestExchange.SPOT);
            exchange.directory.journal().appendDigest(25, 0xBAD);
        }

        assertThat(verify(data).fault()).contains("at sequence 25: the event digest is recorded as 0000000000000bad");
    }

    @Test
    void moneyThatNoEventExplainsIsFound() {
        try (TestExchange exchange = new TestExchange(data)) {
            EventContext context = new EventContext();
            AuditLedger ledger = new AuditLedger(context.names());
            context.addObserver(new MovementReader(context, ledger::add));
            exchange.directory.replica().deliverTo(context);
            SpotCommands.flow(1, 100).forEach(command -> exchange.directory.apply(command, 0, command.capacity()));
            assertThat(ledger.reconcile(OperatorQueries.balances(exchange.directory.replica(), context), true))
                    .isEmpty();

            var wallet = new BalanceKey(Place.WALLET, SpotCommands.ALICE, 0, "eth");
            ledger.add(new Movement(wallet, new BigDecimal("-0.000001"), "pay_out", "", "", "", ""));

            assertThat(ledger.reconcile(OperatorQueries.balances(exchange.directory.replica(), context), true))
                    .containsExactly(
                            "money is not conserved: 2000000000 eth is held, but 1999999999.999999 was funded and not"
                                    + " paid out",
                            "no event explains 0.000001 eth in a wallet of alice");
        }
    }

    private void store(List<DirectBuffer> commands) {
        try (DataDirectory directory = DataDirectory.open(data, warning -> {})) {
            commands.forEach(command -> directory.apply(command, 0, command.capacity()));
        }
    }

    private VerificationResult verify(long block, String hash) throws IOException {
        return new Verifier(History.open(data), Progress.NONE).verify(OptionalLong.of(block), hash);
    }

    private static VerificationResult verify(Path path) throws IOException {
        return new Verifier(History.open(path), Progress.NONE).verify(OptionalLong.empty(), null);
    }
}
