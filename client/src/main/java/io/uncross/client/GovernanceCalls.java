package io.uncross.client;

import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.text.TextCommand;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The calls that list markets and make proposals, from {@link Client#governance}. */
public final class GovernanceCalls {
    private final ClientCalls calls;

    GovernanceCalls(ClientCalls calls) {
        this.calls = calls;
    }

    /** Lists a market at once, for the listing fee. */
    public CompletableFuture<Answer> launch(Listing listing) {
        return calls.call(listing.instantOp(), listing::describe);
    }

    /** Proposes a listing to the operator, and gives the proposal's id. The title and the description may be empty. */
    public CompletableFuture<Long> propose(String title, String description, Listing listing) {
        return submit(
                title,
                description,
                text -> text.object("proposal", inner -> listing.describe(inner.text("op", listing.proposedOp()))));
    }

    /** The same for any command that can be proposed, as a line of a command file. */
    public CompletableFuture<Long> propose(String title, String description, String command) {
        TextCommand.parse(command);
        // The line break ends a comment that may follow the command.
        return submit(title, description, text -> text.json("proposal", command + "\n"));
    }

    /** Moves the times of a binary option whose admin is this account. */
    public CompletableFuture<Answer> rescheduleBinaryOption(String market, Instant expiry, Instant settlementTime) {
        return calls.call(
                "admin_update_binary_options_market",
                text -> text.text("market", market).time("expiry", expiry).time("settlement_time", settlementTime));
    }

    /** Has a binary option whose admin is this account settled, at a price from 0 to 1, or refunded with -1. */
    public CompletableFuture<Answer> settleBinaryOption(String market, BigDecimal price) {
        return calls.call(
                "admin_update_binary_options_market",
                text -> text.text("market", market)
                        .word("status", MarketStatus.DEMOLISHED)
                        .number("settlement_price", price));
    }

    /** Moves money from the wallet to the community pool. */
    public CompletableFuture<Answer> fundCommunityPool(String denom, BigDecimal amount) {
        return calls.call(
                "fund_community_pool", text -> text.text("denom", denom).number("amount", amount));
    }

    private CompletableFuture<Long> submit(String title, String description, Consumer<RequestText> proposal) {
        return calls.call(
                "submit_proposal",
                text -> proposal.accept(text.text("title", title).text("description", description)),
                (results, answer) -> Long.valueOf(answer.field("proposal_id")));
    }
}
