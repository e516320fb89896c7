package io.uncross.protocol.text;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.schema.FieldType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Turns the names of one command into ids. Each name that the directory lacks gets a negative id of its own, so that the
 * engine can refuse it at the right check, and can still tell whether two names are the same.
 */
public final class NameResolver {
    /** The order id that stands for a malformed hash. */
    private static final long MALFORMED_HASH = Long.MIN_VALUE;

    private static final Pattern HASH = Pattern.compile("(0x)?[0-9a-f]{64}");

    private final Directory directory;
    private final Map<Name, Integer> unknown = new HashMap<>();

    private record Name(FieldType type, String text) {}

    public NameResolver(Directory directory) {
        this.directory = directory;
    }

    public void nextCommand() {
        unknown.clear();
    }

    public int account(String name) {
        return orUnknown(directory.accountId(name), FieldType.ACCOUNT, name);
    }

    public int denom(String name) {
        return orUnknown(directory.denomId(name), FieldType.DENOM, name);
    }

    public int market(String ticker) {
        return orUnknown(directory.marketId(ticker), FieldType.MARKET, ticker);
    }

    /** The empty hash names no order, and gives 0. */
    public long order(String typedHash) {
        if (typedHash.isEmpty()) {
            return 0;
        }
        String folded = Json.fold(typedHash);
        if (!HASH.matcher(folded).matches()) {
            return MALFORMED_HASH;
        }
        String hash = folded.startsWith("0x") ? folded : "0x" + folded;
        long id = directory.orderId(hash);
        return id == Directory.UNKNOWN ? orUnknown(Directory.UNKNOWN, FieldType.ORDER, hash) : id;
    }

    /** Those that were met since {@link #nextCommand}. */
    public UnknownNames unknownNames() {
        if (unknown.isEmpty()) {
            return UnknownNames.NONE;
        }
        boolean orderHash = unknown.keySet().stream().anyMatch(name -> name.type == FieldType.ORDER);
        List<String> accounts = unknown.keySet().stream()
                .filter(name -> name.type == FieldType.ACCOUNT)
                .map(Name::text)
                .sorted()
                .toList();
        return new UnknownNames(true, orderHash, accounts);
    }

    private int orUnknown(int id, FieldType type, String name) {
        return id != Directory.UNKNOWN
                ? id
                : unknown.computeIfAbsent(new Name(type, name), first -> -1 - unknown.size());
    }
}
