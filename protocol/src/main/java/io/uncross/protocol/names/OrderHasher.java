package io.uncross.protocol.names;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Function;
import org.bouncycastle.crypto.digests.KeccakDigest;

/** Computes the EIP-712 hash that names an order. An instance serves one thread. */
public final class OrderHasher {
    private static final String INFO =
            "OrderInfo(string SubaccountId,string FeeRecipient,string Price,string Quantity)";
    private static final String SPOT =
            "SpotOrder(string MarketId,OrderInfo OrderInfo,string Salt,string OrderType,string TriggerPrice)";
    private static final String DERIVATIVE = "DerivativeOrder(string MarketId,OrderInfo OrderInfo,string OrderType,"
            + "string Margin,string TriggerPrice,string Salt)";
    private static final String DOMAIN =
            "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract,bytes32 salt)";
    private static final int WORD = 32;
    private static final byte[] PREFIX = {0x19, 0x01};

    private final KeccakDigest keccak = new KeccakDigest(256);
    private final byte[] infoType = text(INFO);
    private final byte[] spotType = text(SPOT + INFO);
    private final byte[] derivativeType = text(DERIVATIVE + INFO);
    private final byte[] domain = domain();

    // Half the Keccak rounds of an order go to values that the orders before it also had.
    private final Memo<String> texts = new Memo<>(this::text);
    private final Memo<String> recipients = new Memo<>(account -> text(AccountAddresses.bech32(account)));
    private final Memo<SubaccountName> subaccounts =
            new Memo<>(id -> text(AccountAddresses.subaccountId(id.account, id.number)));
    private final Memo<BigDecimal> decimals = new Memo<>(
            value -> text(value.setScale(Decimals.MAX_PLACES, RoundingMode.DOWN).toPlainString()));

    /** The hash, as {@code 0x} and 64 hex digits. */
    public String hash(OrderTerms order) {
        byte[] info = join(
                infoType,
                subaccounts.get(new SubaccountName(order.account(), order.subaccountNumber())),
                recipients.get(order.feeRecipient()),
                decimals.get(order.price()),
                decimals.get(order.quantity()));
        byte[] market = texts.get(order.marketId());
        byte[] nonce = text(Long.toString(order.nonce()));
        byte[] type = texts.get(Character.toString(typeCode(order)));
        byte[] trigger = decimals.get(order.triggerPrice());
        byte[] body = order.spot()
                ? join(spotType, market, info, nonce, type, trigger)
                : join(derivativeType, market, info, type, decimals.get(order.margin()), trigger, nonce);
        return "0x" + HexFormat.of().formatHex(join(PREFIX, domain, body));
    }

    private static int typeCode(OrderTerms order) {
        int buy = switch (order.type()) {
            case NONE -> 1;
            case STOP -> 3;
            case TAKE_PROFIT -> 5;
            case POST_ONLY -> 7;
            case ATOMIC -> 9;
            default -> throw new IllegalArgumentException("an order of type " + order.type() + " has no hash");
        };
        return order.side() == Side.BUY ? buy : buy + 1;
    }

    private byte[] domain() {
        byte[] chainId = HexFormat.of().parseHex("00".repeat(WORD - 2) + "0378");
        byte[] contract = new byte[WORD];
        Arrays.fill(contract, 12, WORD, (byte) 0xcc);
        return join(text(DOMAIN), text("Injective Protocol"), text("2.0.0"), chainId, contract, new byte[WORD]);
    }

    private byte[] text(String text) {
        return join(text.getBytes(StandardCharsets.UTF_8));
    }

    private byte[] join(byte[]... parts) {
        for (byte[] part : parts) {
            keccak.update(part, 0, part.length);
        }
        byte[] digest = new byte[WORD];
        keccak.doFinal(digest, 0);
        return digest;
    }

    private record SubaccountName(String account, long number) {}

    /** Remembers digests, and starts afresh when it is full. */
    private static final class Memo<K> {
        private static final int CAPACITY = 8192;

        private final Map<K, byte[]> digests = new HashMap<>();
        private final Function<K, byte[]> digest;

        Memo(Function<K, byte[]> digest) {
            this.digest = digest;
        }

        byte[] get(K key) {
            if (digests.size() == CAPACITY) {
                digests.clear();
            }
            return digests.computeIfAbsent(key, digest);
        }
    }
}
