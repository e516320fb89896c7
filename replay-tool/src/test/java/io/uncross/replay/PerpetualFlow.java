package io.uncross.replay;

/** A perpetual in which alice is long, pays funding, and is liquidated. */
public final class PerpetualFlow {
    /** Blocks 1 and 2. Alice has bought 10 from bob at 100 with a margin of 100, and carol's bid rests at 92. */
    public static final String OPENING = """
        {"op":"register_denom","denom":"usdt","decimals":6}
        {"op":"fund","account":"alice","denom":"usdt","amount":"1000"}
        {"op":"fund","account":"bob","denom":"usdt","amount":"1000"}
        {"op":"fund","account":"carol","denom":"usdt","amount":"2000"}
        {"op":"deposit","subaccount":"alice/1","denom":"usdt","amount":"102"}
        {"op":"deposit","subaccount":"bob/1","denom":"usdt","amount":"1000"}
        {"op":"deposit","subaccount":"carol/1","denom":"usdt","amount":"1000"}
        {"op":"begin_block","time":"2024-01-01T09:30:00Z"}
        {"op":"grant_price_feeder","base":"ETH","quote":"USD","relayer":"carol"}
        {"op":"relay_price","sender":"carol","base":"ETH","quote":"USD","price":"100"}
        {"op":"create_insurance_fund","sender":"carol","ticker":"PERP","quote_denom":"usdt","oracle_base":"ETH",
         "oracle_quote":"USD","amount":"10"}
        {"op":"launch_perpetual_market","ticker":"PERP","quote_denom":"usdt","oracle_base":"ETH","oracle_quote":"USD",
         "initial_margin_ratio":"0.1","maintenance_margin_ratio":"0.05","maker_fee_rate":"0.001",
         "taker_fee_rate":"0.002","min_price_tick_size":"0.01","min_quantity_tick_size":"0.1"}
        {"op":"update_derivative_market","market":"PERP","hourly_interest_rate":"0.0001"}
        {"op":"end_block"}
        {"op":"begin_block","time":"2024-01-01T09:30:01Z"}
        {"op":"create_derivative_limit_order","subaccount":"alice/1","market":"PERP","side":"buy","price":"100",
         "quantity":"10","margin":"100","cid":"long"}
        {"op":"create_derivative_limit_order","subaccount":"bob/1","market":"PERP","side":"sell","price":"99",
         "quantity":"10","margin":"500","cid":"short"}
        {"op":"create_derivative_limit_order","subaccount":"carol/1","market":"PERP","side":"buy","price":"92",
         "quantity":"10","margin":"500","cid":"bid"}
        {"op":"end_block"}
        """;

    /** Block 3 adds a funding step of 0.01 a contract, and bob's liquidation of alice at 92. */
    public static final String LIQUIDATED = OPENING + """
        {"op":"begin_block","time":"2024-01-01T10:00:00Z"}
        {"op":"relay_price","sender":"carol","base":"ETH","quote":"USD","price":"94"}
        {"op":"liquidate_position","sender":"bob","subaccount":"alice/1","market":"PERP"}
        {"op":"end_block"}
        """;

    private PerpetualFlow() {}
}
