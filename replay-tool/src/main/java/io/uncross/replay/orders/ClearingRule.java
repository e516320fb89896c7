package io.uncross.replay.orders;

import static io.uncross.replay.TextForms.plain;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways in which an auction's price is chosen, in the order in which the rules try them. */
public enum ClearingRule {
    ONLY_PRICE("Both have the same limit, so no other price suits them."),
    REFERENCE_AT_OR_ABOVE("The reference price %1$s is at or above that range, so the price is its top."),
    REFERENCE_AT_OR_BELOW("The reference price %1$s is at or below that range, so the price is its bottom."),
    MARK("The mark price %2$s is within that range, so it is the price."),
    NEAREST_TO_MARK("The mark price %2$s is outside that range, so the price is the end that is nearest to it."),
    REFERENCE("The reference price %1$s is within that range, so it is the price."),
    MIDWAY("There was no reference price, so the price is midway between the two."),
    /** The events do not show what the engine chose from. */
    UNKNOWN("The journal's events do not show why this price was chosen from that range.");

    private final String sentence;

    ClearingRule(String sentence) {
        this.sentence = sentence;
    }

    /** The first rule that applies and gives the price that the engine chose. */
    public static ClearingRule of(AuctionExplanation.ClearingFacts facts) {
        return Stream.of(values())
                .filter(rule -> {
                    BigDecimal price = rule.priceBy(facts);
                    return price != null
                            && price.setScale(facts.price().scale(), RoundingMode.DOWN)
                                            .compareTo(facts.price())
                                    == 0;
                })
                .findFirst()
                .orElse(UNKNOWN);
    }

    String explain(AuctionExplanation.ClearingFacts facts) {
        return "Buys and sells were matched from the best price until they no longer crossed. The last buy that traded would pay up to "
                + plain(facts.lowestBuy())
                + ", and the last sell would take " + plain(facts.highestSell()) + " or more. "
                + String.format(
                        sentence,
                        plain(Objects.requireNonNullElse(facts.reference(), BigDecimal.ZERO)),
                        plain(Objects.requireNonNullElse(facts.mark(), BigDecimal.ZERO)));
    }

    static BigDecimal mean(BigDecimal one, BigDecimal other) {
        return one.add(other).divide(BigDecimal.valueOf(2));
    }

    /** Null if the rule does not apply. */
    private @Nullable BigDecimal priceBy(AuctionExplanation.ClearingFacts facts) {
        BigDecimal top = facts.lowestBuy();
        BigDecimal bottom = facts.highestSell();
        BigDecimal reference = facts.reference();
        BigDecimal mark = facts.mark();
        return switch (this) {
            case ONLY_PRICE -> top.compareTo(bottom) == 0 ? top : null;
            case REFERENCE_AT_OR_ABOVE -> reference != null && reference.compareTo(top) >= 0 ? top : null;
            case REFERENCE_AT_OR_BELOW -> reference != null && reference.compareTo(bottom) <= 0 ? bottom : null;
            case MARK -> mark;
            case NEAREST_TO_MARK -> mark == null ? null : mark.max(bottom).min(top);
            case REFERENCE -> reference;
            case MIDWAY -> reference == null ? mean(top, bottom) : null;
            case UNKNOWN -> null;
        };
    }
}
