package io.uncross.protocol;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.bouncycastle.crypto.digests.KeccakDigest;

/** The id of a market: the Keccak-256 of the texts that define it, as {@code 0x} and 64 hex digits. */
public final class MarketIds {
    private MarketIds() {}

    public static String spot(String baseDenom, String quoteDenom) {
        return of("-SPOT-MARKET-" + baseDenom + quoteDenom);
    }

    public static String perpetual(String ticker, String quoteDenom, String oracleBase, String oracleQuote) {
        return of("-PERPETUAL-MARKET-PriceFeed" + ticker + quoteDenom + oracleBase + oracleQuote);
    }

    public static String expiryFuture(
            String ticker, String quoteDenom, String oracleBase, String oracleQuote, long expiry) {
        return of("-EXPIRY-FUTURES-MARKET-PriceFeed" + ticker + quoteDenom + oracleBase + oracleQuote + expiry);
    }

    public static String binaryOption(String ticker, String quoteDenom, String symbol, String provider) {
        return of("-BINARY-OPTIONS-MARKET-Provider" + ticker + quoteDenom + symbol + provider);
    }

    /** The 32 bytes of an id. */
    public static byte[] bytes(String id) {
        return HexFormat.of().parseHex(id, 2, id.length());
    }

    private static String of(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        KeccakDigest keccak = new KeccakDigest(256);
        keccak.update(bytes, 0, bytes.length);
        byte[] hash = new byte[keccak.getDigestSize()];
        keccak.doFinal(hash, 0);
        return "0x" + HexFormat.of().formatHex(hash);
    }
}
