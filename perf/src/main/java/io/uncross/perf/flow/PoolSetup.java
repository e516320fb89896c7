package io.uncross.perf.flow;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.math.BigDecimal;

/** Turns an exchange with one perpetual into one whose accounts are cross, each with a position in five perpetuals. */
final class PoolSetup {
    private static final int MARKETS = 5;

    private final CommandEncoder encoder;
    private final CommandSink sink;

    /** @param names has had the exchange's events, and goes on getting them */
    PoolSetup(Directory names, CommandSink sink) {
        encoder = new CommandEncoder(names);
        this.sink = sink;
    }

    /** A block is open before and after. The positions open when that ends. */
    void open(int accounts, BigDecimal price) {
        for (int market = 0; market < MARKETS; market++) {
            if (market > 0) {
                launch(market);
            }
            send("'op':'update_derivative_market','market':'%s','cross_margin':true", ExchangeSetup.ticker(market));
        }
        send("'op':'end_block'");
        send("'op':'begin_block','time':%s", ExchangeSetup.START);
        for (int account = 1; account <= accounts; account++) {
            String subaccount = "trader" + account + "/" + CommandWriter.SUBACCOUNT;
            send("'op':'set_margin_mode','subaccount':'%s','mode':'cross'", subaccount);
            for (int market = 0; market < MARKETS; market++) {
                send(
                        "'op':'create_derivative_limit_order','subaccount':'%s','market':'%s','side':'%s','price':'%s','quantity':'1','margin':'%s'",
                        subaccount, ExchangeSetup.ticker(market), account % 2 == 0 ? "buy" : "sell", price, price);
            }
        }
    }

    /** On the feed of the first market, so that one relay moves all their prices. */
    private void launch(int market) {
        String contract = "'ticker':'%s','quote_denom':'%s','oracle_base':'%s','oracle_quote':'%s'"
                .formatted(
                        ExchangeSetup.ticker(market),
                        ExchangeSetup.QUOTE,
                        ExchangeSetup.ORACLE_BASE,
                        ExchangeSetup.QUOTE);
        send(
                "'op':'fund','account':'trader%s','denom':'%s','amount':'1000'",
                ExchangeSetup.FEEDER, ExchangeSetup.QUOTE);
        send("'op':'create_insurance_fund','sender':'trader%s','amount':'1000',%s", ExchangeSetup.FEEDER, contract);
        send(
                "'op':'launch_perpetual_market',%s,'initial_margin_ratio':'0.05','maintenance_margin_ratio':'0.02','maker_fee_rate':'0.0005','taker_fee_rate':'0.001','min_price_tick_size':'0.01','min_quantity_tick_size':'0.001'",
                contract);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void send(String fields, Object... values) {
        int length =
                encoder.encode(TextCommand.parse("{" + fields.formatted(values).replace('\'', '"') + "}"));
        sink.accept(encoder.buffer(), 0, length);
    }
}
