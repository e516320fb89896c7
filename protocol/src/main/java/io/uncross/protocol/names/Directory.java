package io.uncross.protocol.names;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.DenomRegisteredDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.OrderTriggeredDecoder;
import java.util.HexFormat;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a reader of events knows of the names behind the wire's ids, learnt from events and from the rows of queries. It forgets an
 * order as soon as the order is gone. An id that it has not learnt has the name {@code #ID}.
 *
 * <p>An instance serves one thread.
 */
public final class Directory {
    /** The id of a name or hash that has not been learnt. */
    public static final int UNKNOWN = -1;

    /** The name of account 0. */
    public static final String OPERATOR = "operator";

    private final NameTable accounts = new NameTable();
    private final NameTable denoms = new NameTable();
    private final NameTable tickers = new NameTable();
    private final NameTable funds = new NameTable();
    private final Int2ObjectHashMap<MarketIdentity> markets = new Int2ObjectHashMap<>();
    private final OrderHashIndex orders = new OrderHashIndex(this::terms);

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OrderAcceptedDecoder accepted = new OrderAcceptedDecoder();
    private final OrderCancelledDecoder cancelled = new OrderCancelledDecoder();
    private final FillDecoder fill = new FillDecoder();

    private record MarketIdentity(String hash, MarketKind kind) {}

    public Directory() {
        accounts.put(Templates.OPERATOR, OPERATOR);
    }

    /** Learns from an event or row. Any message may be given. */
    public void onEvent(DirectBuffer buffer, int offset) {
        switch (Templates.templateId(buffer, offset)) {
            case OrderAcceptedDecoder.TEMPLATE_ID -> {
                orders.remove(
                        accepted.wrapAndApplyHeader(buffer, offset, header).replacedId());
                add(accepted.order());
            }
            case OrderRowDecoder.TEMPLATE_ID ->
                add(new OrderRowDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .order());
            case OrderCancelledDecoder.TEMPLATE_ID ->
                orders.remove(
                        cancelled.wrapAndApplyHeader(buffer, offset, header).orderId());
            case OrderTriggeredDecoder.TEMPLATE_ID ->
                orders.remove(new OrderTriggeredDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .orderId());
            case FillDecoder.TEMPLATE_ID -> {
                if (fill.wrapAndApplyHeader(buffer, offset, header).unfilled().mantissa() == 0) {
                    orders.remove(fill.orderId());
                }
            }
            case AccountOpenedDecoder.TEMPLATE_ID -> {
                var account = new AccountOpenedDecoder().wrapAndApplyHeader(buffer, offset, header);
                accounts.put(account.id(), account.account());
            }
            case DenomRegisteredDecoder.TEMPLATE_ID -> {
                var denom = new DenomRegisteredDecoder().wrapAndApplyHeader(buffer, offset, header);
                denoms.put(denom.id(), denom.denom());
            }
            case InsuranceFundUpdateDecoder.TEMPLATE_ID -> {
                var fund = new InsuranceFundUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                funds.put(fund.fund(), fund.ticker());
            }
            case MarketUpdateDecoder.TEMPLATE_ID ->
                add(new MarketUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            default -> {}
        }
    }

    public int accountId(String name) {
        return accounts.id(name);
    }

    public String accountName(int id) {
        return accounts.name(id);
    }

    /** Written as {@code alice/1}. */
    public String subaccountName(int account, long number) {
        return accounts.name(account) + "/" + number;
    }

    public int denomId(String name) {
        return denoms.id(name);
    }

    public String denomName(int id) {
        return denoms.name(id);
    }

    public int marketId(String ticker) {
        return tickers.id(ticker);
    }

    public String ticker(int market) {
        return tickers.name(market);
    }

    public @Nullable MarketKind marketKind(int market) {
        MarketIdentity known = markets.get(market);
        return known == null ? null : known.kind;
    }

    /** The ticker that an insurance fund was made for. */
    public String fundTicker(int fund) {
        return funds.name(fund);
    }

    /** The id of a live order, from its hash: {@code 0x} and 64 lower-case hex digits. */
    public long orderId(String hash) {
        return orders.id(hash);
    }

    /** The hash of a live order. Null if there is no such order, or its market or an account of it is unknown. */
    public @Nullable String orderHash(long orderId) {
        return orders.hash(orderId);
    }

    /** The hash of an order that need not be live. Null if its market or an account of it is unknown. */
    public @Nullable String orderHash(LiveOrderFieldsDecoder order) {
        return orders.hash(order);
    }

    /** For a reader that is not told of every order's end, and can ask for the live ones again. */
    public void forgetOrders() {
        orders.clear();
    }

    public int liveOrders() {
        return orders.size();
    }

    /** For a name that is unknown, a {@link Spelling#suggestion} of the account that may be meant. */
    public String suggestAccount(String typed) {
        return accounts.suggestion(typed);
    }

    /** Another account whose name differs from this one only by Unicode form, letter case or spaces. */
    public @Nullable String accountNear(String name) {
        return accounts.nearMatch(name);
    }

    public @Nullable String denomNear(String name) {
        return denoms.nearMatch(name);
    }

    public @Nullable String tickerNear(String ticker) {
        return tickers.nearMatch(ticker);
    }

    public String suggestDenom(String typed) {
        return denoms.suggestion(typed);
    }

    public String suggestMarket(String typed) {
        return tickers.suggestion(typed);
    }

    private void add(MarketUpdateDecoder market) {
        byte[] hash = new byte[MarketUpdateDecoder.hashLength()];
        market.getHash(hash, 0, hash.length);
        tickers.put(market.id(), market.ticker());
        markets.put(market.id(), new MarketIdentity("0x" + HexFormat.of().formatHex(hash), market.kind()));
    }

    private void add(LiveOrderFieldsDecoder order) {
        orders.add(order.orderId(), order.buffer(), order.offset());
    }

    private @Nullable OrderTerms terms(LiveOrderFieldsDecoder order) {
        MarketIdentity market = markets.get(order.market());
        int owner = order.subaccount().account();
        if (market == null || !accounts.has(owner) || !accounts.has(order.feeRecipient())) {
            return null;
        }
        return new OrderTerms(
                market.hash,
                market.kind == MarketKind.SPOT,
                accounts.name(owner),
                order.subaccount().number(),
                accounts.name(order.feeRecipient()),
                order.side(),
                order.type(),
                Decimals.toBigDecimal(order.price()),
                Decimals.toBigDecimal(order.quantity()),
                Decimals.toBigDecimal(order.margin()),
                Decimals.toBigDecimal(order.triggerPrice()),
                order.nonce());
    }
}
