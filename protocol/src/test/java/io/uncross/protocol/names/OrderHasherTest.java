package io.uncross.protocol.names;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.MarketIds;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderHasherTest {
    @Test
    void anAddressComesFromTheAccountsName() {
        assertThat(HexFormat.of().formatHex(AccountAddresses.address("alice")))
                .isEqualTo("2bd806c97f0e00af1a1fc3328fa763a9269723c8");
        assertThat(AccountAddresses.subaccountId("alice", 1))
                .isEqualTo("0x2bd806c97f0e00af1a1fc3328fa763a9269723c8000000000000000000000001");
        assertThat(AccountAddresses.subaccountId("alice", 4_294_967_295L)).endsWith("c80000000000000000ffffffff");
        assertThat(AccountAddresses.bech32("alice")).isEqualTo("inj190vqdjtlpcq27xslcveglfmr4ynfwg7g2j0nzt");
        assertThat(AccountAddresses.bech32("relayer")).isEqualTo("inj1ru86kat2qyr6t55h2lhjpxcqdahptkfcwca633");
    }

    @Test
    void aMarketsIdComesFromWhatDefinesIt() {
        assertThat(MarketIds.spot("eth", "usdt"))
                .isEqualTo("0x48e6524619c18115f32f41455a8e4e8893c18f5281ab9fce22f43799d3d99001");
        assertThat(MarketIds.expiryFuture("ETH/USDT 0201", "usdt", "ETH", "USDT", 1706745600))
                .isEqualTo("0xd16c62926928a2e08b642ab586641b4e285ee99faf6cabea8d1d50bb00dd86c1");
        assertThat(MarketIds.binaryOption("RAIN", "usdt", "rain", "weather"))
                .isEqualTo("0x73573c8d38dedac7039a2e083287b0a6e4adeaa1eaa79724f98451afedc4ed94");
    }

    @ParameterizedTest
    @CsvSource({
        "true, relayer, NONE, 2010, 3, 0, 0, 1, 0xaa792d5fe72ce828e2fb9a4f1d2e52df0102fdacc0815951a027a9835e2fd785",
        "true, alice, POST_ONLY, 1900, 1, 0, 0, 3, 0xbe400b70a2e77177dbe17db892479e6c70d0e85b58e4d6b02555a7d84f92b735",
        "false, alice, NONE, 1990, 5, 1000, 0, 5, 0x12476c26790db33b75bc2c22b19245a2679c9502158fa364326a052d97923a8f",
        "false, alice, STOP, 2110, 1, 500, 2100, 7, 0x3b6ea0390e2d08a80b16383802dd1a1bcbf35939bb6302322e8103e6d5ee0302"
    })
    void anOrderHashesAsOnTheReferenceNode(
            boolean spot,
            String recipient,
            OrderType type,
            BigDecimal price,
            BigDecimal quantity,
            BigDecimal margin,
            BigDecimal trigger,
            long nonce,
            String hash) {
        String market =
                spot ? MarketIds.spot("eth", "usdt") : MarketIds.perpetual("ETH/USDT PERP", "usdt", "ETH", "USDT");
        var order = new OrderTerms(
                market, spot, "alice", 1, recipient, Side.BUY, type, price, quantity, margin, trigger, nonce);

        assertThat(new OrderHasher().hash(order)).isEqualTo(hash);
    }
}
