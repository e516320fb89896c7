package io.uncross.engine.hostile;

import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import java.util.EnumSet;
import java.util.Set;

/** What an exchange does only when asked to. A run uses those that it is given. */
enum Feature {
    ACCOUNT_CONTROLS("cancel_all_after", "seconds"),
    CROSS_MARGIN("set_margin_mode", "mode"),
    FEED_LIMITS("set_feed_limits", "max_move"),
    MAX_PRICE_AGE("update_derivative_market", "max_price_age"),
    FUNDING_FROM_BOOK("update_derivative_market", "funding_impact_notional"),
    FULL_LIQUIDATIONS_ONLY("set_params", "full_liquidations_only"),
    IDLE_FUND_CAP("set_params", AccountCaps.IDLE_FUNDS),
    PROPOSAL_TITLES("submit_proposal", "title"),
    ORDER_HANDLING("set_trading_mode", "mode"),
    REFERENCES("fund", "reference");

    private final String op;
    private final String field;

    Feature(String op, String field) {
        this.op = op;
        this.field = field;
    }

    static Set<Feature> inSchema() {
        Set<Feature> features = EnumSet.allOf(Feature.class);
        features.removeIf(feature -> !feature.isInSchema());
        return features;
    }

    private boolean isInSchema() {
        MessageType type = Schema.get().op(op);
        return type != null
                && (type.body().field(field) != null
                        || type.body().data().stream()
                                .anyMatch(data -> data.name().equals(field)));
    }
}
