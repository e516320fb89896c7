package io.uncross.gateway.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.protocol.UncrossException;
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
                "0.0.0.0:9000                                 | 0  | each member's own host",
                "127.0.0.1:0                                  | 0  | must be from 1 to 65516, not 0",
                "127.0.0.1:65517                              | 0  | must be from 1 to 65516, not 65517",
                "127.0.0.1:1,127.0.0.2:1,127.0.0.3:1,127.0.0.4:1,127.0.0.5:1,127.0.0.6:1 | 0 | at most 5 members"
            })
    void aListThatCannotWorkIsRefusedWithTheReason(String list, int member, String reason) {
        assertThatThrownBy(() -> new MemberAddresses(list, member))
                .isInstanceOf(UncrossException.class)
                .hasMessageContaining(reason);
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
                    .hasMessageStartingWith("cannot listen on " + members.address(0, MemberAddresses.MemberPort.LOG));
        }
    }
}
