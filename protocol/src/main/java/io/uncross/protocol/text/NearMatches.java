package io.uncross.protocol.text;

import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.Json.Members;
import org.jspecify.annotations.Nullable;

/**
 * Warns, in the answer to a command that made an account, a denom or a market, if the new name looks like one that was
 * there before. The engine compares names byte by byte, as it did in every journal, so the two stay apart.
 */
final class NearMatches {
    private final Directory directory;

    NearMatches(Directory directory) {
        this.directory = directory;
    }

    void noteAccount(String name, Members answer) {
        note("account", name, directory.accountNear(name), answer);
    }

    void noteDenom(String name, Members answer) {
        note("denom", name, directory.denomNear(name), answer);
    }

    void noteMarket(String ticker, Members answer) {
        note("market", ticker, directory.tickerNear(ticker), answer);
    }

    private static void note(String kind, String name, @Nullable String match, Members answer) {
        if (match != null) {
            String warning = "the new " + kind + " " + InputException.quote(name) + " is not the " + kind + " "
                    + InputException.quote(match) + ", whose name differs only by letter case, Unicode form or spaces";
            answer.put("near_match", Json.string(match)).put("warning", Json.string(warning));
        }
    }
}
