package io.uncross.protocol.names;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** The forms that an account's name takes inside an order hash. */
final class AccountAddresses {
    private static final int LENGTH = 20;
    private static final String PREFIX = "inj";
    private static final String ALPHABET = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
    private static final int[] GENERATOR = {0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3};
    private static final int CHECKSUM_LETTERS = 6;

    private AccountAddresses() {}

    /** The first 20 bytes of the SHA-256 of the name. */
    static byte[] address(String account) {
        byte[] name = account.getBytes(StandardCharsets.UTF_8);
        SHA256Digest sha = new SHA256Digest();
        sha.update(name, 0, name.length);
        byte[] digest = new byte[sha.getDigestSize()];
        sha.doFinal(digest, 0);
        return Arrays.copyOf(digest, LENGTH);
    }

    /** The address and then the number in 12 bytes, as {@code 0x} and 64 hex digits. */
    static String subaccountId(String account, long number) {
        HexFormat hex = HexFormat.of();
        return "0x" + hex.formatHex(address(account)) + hex.toHexDigits(0) + hex.toHexDigits(number);
    }

    /** The address in the Bech32 form of BIP-173. */
    static String bech32(String account) {
        int checksum = 1;
        for (int i = 0; i < PREFIX.length(); i++) {
            checksum = step(checksum, PREFIX.charAt(i) >> 5);
        }
        checksum = step(checksum, 0);
        for (int i = 0; i < PREFIX.length(); i++) {
            checksum = step(checksum, PREFIX.charAt(i) & 31);
        }
        StringBuilder text = new StringBuilder(PREFIX).append('1');
        int bits = 0;
        int bitCount = 0;
        for (byte next : address(account)) { // 160 bits make 32 letters, with none left over.
            bits = (bits << Byte.SIZE) | Byte.toUnsignedInt(next);
            for (bitCount += Byte.SIZE; bitCount >= 5; bitCount -= 5) {
                int letter = (bits >> (bitCount - 5)) & 31;
                text.append(ALPHABET.charAt(letter));
                checksum = step(checksum, letter);
            }
        }
        for (int i = 0; i < CHECKSUM_LETTERS; i++) {
            checksum = step(checksum, 0);
        }
        for (int i = CHECKSUM_LETTERS - 1; i >= 0; i--) {
            text.append(ALPHABET.charAt(((checksum ^ 1) >> (5 * i)) & 31));
        }
        return text.toString();
    }

    private static int step(int checksum, int letter) {
        int next = ((checksum & 0x1ffffff) << 5) ^ letter;
        for (int i = 0; i < GENERATOR.length; i++) {
            if (((checksum >> (25 + i)) & 1) != 0) {
                next ^= GENERATOR[i];
            }
        }
        return next;
    }
}
