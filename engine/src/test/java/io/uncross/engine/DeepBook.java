package io.uncross.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** One trader's bids from 90 to 99 and asks from 101 to 110, in a spot market. */
final class DeepBook {
    final RawEngine exchange = new RawEngine((byte) 0, 1);
    final Random random;
    private final List<Boolean> isBuyByCid = new ArrayList<>();
    private int cancelled;

    DeepBook(long seed) {
        random = new Random(seed);
        for (String denom : List.of("eth", "usdt")) {
            send("'register_denom','decimals':6,'denom':'%s'".formatted(denom));
            send("'fund','account':'ann','amount':'100000000','denom':'%s'".formatted(denom));
            send("'deposit','subaccount':'ann/1','amount':'100000000','denom':'%s'".formatted(denom));
        }
        block(
                1,
                () -> send(
                        "'launch_spot_market','ticker':'S','base_denom':'eth','quote_denom':'usdt','min_price_tick_size':'1','min_quantity_tick_size':'1'"));
    }

    void block(int commands, Runnable command) {
        send("'begin_block','time':1000");
        for (int i = 0; i < commands; i++) {
            command.run();
        }
        exchange.eventsOf("{\"op\":\"end_block\"}");
    }

    void place() {
        boolean buy = random.nextBoolean();
        order(buy, price(buy), 5, random.nextBoolean() ? "post_only" : "none");
    }

    void change() {
        int cid = random.nextInt(isBuyByCid.size());
        boolean buy = isBuyByCid.get(cid);
        switch (random.nextInt(4)) {
            case 0 -> place();
            case 1 -> order(buy, buy ? 110 : 90, 1 + random.nextInt(12), "none");
            case 2 -> replace(cid);
            default -> cancel(cid);
        }
    }

    void replaceAny() {
        int cid = random.nextInt(isBuyByCid.size());
        replace(cid);
    }

    void setMode(String mode) {
        send("'set_trading_mode','market':'S','mode':'" + mode + (mode.equals("call") ? "','until':2000" : "'"));
    }

    void cancelLatest() {
        cancel(isBuyByCid.size() - ++cancelled);
    }

    private void replace(int cid) {
        send("'replace_order','subaccount':'ann/1','market':'S','cid':'%d','price':%d"
                .formatted(cid, price(isBuyByCid.get(cid))));
    }

    private void cancel(int cid) {
        send("'cancel_spot_order','subaccount':'ann/1','market':'S','cid':'%d'".formatted(cid));
    }

    private int price(boolean buy) {
        return (buy ? 90 : 101) + random.nextInt(10);
    }

    private void order(boolean buy, int price, int quantity, String type) {
        send(
                "'create_spot_limit_order','subaccount':'ann/1','market':'S','cid':'%d','side':'%s','price':%d,'quantity':%d,'type':'%s'"
                        .formatted(isBuyByCid.size(), buy ? "buy" : "sell", price, quantity, type));
        isBuyByCid.add(buy);
    }

    private void send(String fields) {
        exchange.eventsOf(("{'op':" + fields + "}").replace('\'', '"'));
    }
}
