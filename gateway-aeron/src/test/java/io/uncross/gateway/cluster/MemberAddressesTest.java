package io.uncross.gateway.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.journal.Sha256;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemberAddressesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "127.0.0.1:9000,127.0.0.1:9020,127.0.0.1:9040 | 3  | --member must be from 0 to 2, not 3",
                "127.0.0.1:9000,127.0.0.1:9020,127.0.0.1:9040 | -1 | --member must be from 0 to 2, not -1",
                "127.0.0.1:9000,127.0.0.1:9019                | 0  | at least 20 ports apart",
                "127.0.0.1:9000,127.0.0.1:9000                | 0  | at least 20 ports apart",
                "127.0.0.1:9000,                              | 0  | must be HOST:PORT",
                "127.0.0.1:9000,[::1]:9020                    | 0  | must both use IPv4, or both IPv6",
                "127.0.0.1:9000,a=b:9020                      | 0  | neither a name nor an IP address",
                "0.0.0.0:9000                                 | 0  | each member's own host",
                "127.0.0.1:0                                  | 0  | must be from 1 to 65516, not 0",
                "127.0.0.1:65517                              | 0  | must be from 1 to 65516, not 65517",
                "127.0.0.1:1,127.0.0.2:1,127.0.0.3:1,127.0.0.4:1,127.0.0.5:1,127.0.0.6:1 | 0 | at most 5 members"
            })
    void aListThatCannotWorkIsRefusedWithTheReason(String list, int member, String reason) {
        assertThatThrownBy(() -> new MemberAddresses(list, member))
                .isInstanceOf(UncrossException.class)
                .hasMessageContaining(reason)
                .hasFieldOrPropertyWithValue("exitStatus", UncrossException.UNUSABLE);
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.2, 9002, true",
        "127.0.0.2, 9019, true",
        "127.0.0.2, 9001, false",
        "127.0.0.2, 9020, false",
        "127.0.0.3, 9002, false"
    })
    void aMemberIsKnownByItsHostAndItsPortsBehindTheGateways(String host, int port, boolean known) {
        assertThat(new MemberAddresses("127.0.0.1:9000,127.0.0.2:9000", 0).includes(new InetSocketAddress(host, port)))
                .isEqualTo(known);
    }

    @Test
    void aTakenPortIsNamedBeforeTheStart() throws IOException {
        MemberAddresses members = new MemberAddresses(MemberAddresses.onLoopback(1), 0);
        try (DatagramChannel squatter = DatagramChannel.open()) {
            squatter.bind(members.address(0, MemberAddresses.MemberPort.LOG).socketAddress());
            assertThatThrownBy(members::requireFreePorts)
                    .hasFieldOrPropertyWithValue("exitStatus", UncrossException.FAILED)
                    .hasMessageStartingWith("cannot listen on " + members.address(0, MemberAddresses.MemberPort.LOG));
        }
    }

    @Test
    void theFirstPasswordIsThatOfTheReleaseWithSchemaZero() {
        VerifyingKey key = SigningKey.generate().publicKey();
        String list = "0,127.0.0.1:9002,127.0.0.1:9003,127.0.0.1:9004,127.0.0.1:9005,127.0.0.1:9006|"
                + "1,127.0.0.1:9022,127.0.0.1:9023,127.0.0.1:9024,127.0.0.1:9025,127.0.0.1:9026";
        assertThat(new PeerCredentials(new MemberAddresses("127.0.0.1:9000,localhost:9020", 0), key)
                        .encodedCredentials())
                .isEqualTo(Sha256.create().digest((list + key).getBytes(UTF_8)));
    }
}
