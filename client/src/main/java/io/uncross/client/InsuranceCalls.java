package io.uncross.client;

import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/** The calls about insurance funds, from {@link Client#insurance}. They use the account's wallet. */
public final class InsuranceCalls {
    private final ClientCalls calls;

    InsuranceCalls(ClientCalls calls) {
        this.calls = calls;
    }

    /** Makes the fund that a perpetual or an expiry future needs before its launch. */
    public CompletableFuture<Answer> createFund(Listing listing, BigDecimal amount) {
        return calls.call(
                "create_insurance_fund", text -> listing.describeContract(text).number("amount", amount));
    }

    /** Buys shares of a market's fund. */
    public CompletableFuture<Answer> underwrite(String market, String denom, BigDecimal amount) {
        return calls.call(
                "underwrite",
                text -> text.text("market", market).text("denom", denom).number("amount", amount));
    }

    /** Gives notice to sell shares. They are paid when the notice period has passed. */
    public CompletableFuture<Answer> requestRedemption(String market, BigDecimal shares) {
        return calls.call(
                "request_redemption", text -> text.text("market", market).number("shares", shares));
    }
}
