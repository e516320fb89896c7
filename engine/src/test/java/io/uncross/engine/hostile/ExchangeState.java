package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.AccountUpdateDecoder;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.BlockRowDecoder;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.DenomRegisteredDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PositionUpdateDecoder;
import io.uncross.protocol.sbe.ProposalUpdateDecoder;
import io.uncross.protocol.sbe.SharesRowDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** The rows that answer the operator's {@code state}, with names for ids. They are read as messages, for speed. */
final class ExchangeState implements EventLog.Reader {
    /** The owner is an account, a subaccount, a ticker, the number of a fund, or empty for a pool. */
    record BalanceKey(Place place, String owner, String denom) {}

    record Money(BigDecimal available, BigDecimal total) {
        static final Money NONE = new Money(ZERO, ZERO);
    }

    record Order(
            long id,
            String subaccount,
            String market,
            String cid,
            OrderStage stage,
            boolean isBuy,
            boolean hasMargin,
            BigDecimal unfilled) {}

    record Position(
            String subaccount,
            String market,
            boolean isLong,
            BigDecimal quantity,
            BigDecimal entry,
            BigDecimal margin) {
        /** Margin and profit at a price, before funding. */
        BigDecimal equityAt(BigDecimal price) {
            BigDecimal rise = price.subtract(entry).multiply(quantity);
            return isLong ? margin.add(rise) : margin.subtract(rise);
        }
    }

    /** Funds are numbered from 0 in the order of their making. The shares are the unlocked ones. */
    record Fund(int number, String denom, BigDecimal balance, BigDecimal totalShares, Map<String, BigDecimal> shares) {}

    final Map<BalanceKey, Money> balances = new LinkedHashMap<>();
    final Map<String, Market> markets = new LinkedHashMap<>();
    final Map<String, BigDecimal> marks = new HashMap<>();
    final List<Order> orders = new ArrayList<>();
    final List<Position> positions = new ArrayList<>();
    final List<Fund> funds = new ArrayList<>();
    final Map<Long, String> proposers = new LinkedHashMap<>();
    final CrossMarginState cross = new CrossMarginState(this);
    final ControlsState controls = new ControlsState();
    final Set<String> suspended = new HashSet<>();
    final Map<String, Long> cancelAt = new HashMap<>();

    private final Map<Integer, String> accounts = new HashMap<>();
    private final Map<Integer, String> denoms = new HashMap<>();
    private final Map<Integer, String> tickers = new HashMap<>();
    private final Map<String, Integer> decimals = new HashMap<>();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private long time;
    private long height;
    private int rulesVersion;
    private boolean blockOpen;

    boolean isBlockOpen() {
        return blockOpen;
    }

    long time() {
        return time;
    }

    long height() {
        return height;
    }

    int rulesVersion() {
        return rulesVersion;
    }

    BigDecimal unit(String denom) {
        return Numbers.tenTo(-decimals.get(denom));
    }

    Money money(Place place, String owner, String denom) {
        return balances.getOrDefault(new BalanceKey(place, owner, denom), Money.NONE);
    }

    BigDecimal wallet(String account, String denom) {
        return money(Place.WALLET, account, denom).total();
    }

    BigDecimal balanceOf(Market market) {
        return money(Place.MARKET, market.ticker(), market.quote()).total();
    }

    List<Position> positionsIn(String market) {
        return positions.stream().filter(each -> each.market().equals(market)).toList();
    }

    List<Order> ordersIn(String market) {
        return orders.stream().filter(each -> each.market().equals(market)).toList();
    }

    Optional<Position> position(String subaccount, String market) {
        return positionsIn(market).stream()
                .filter(each -> each.subaccount().equals(subaccount))
                .findFirst();
    }

    BigDecimal openInterest(String market) {
        return positionsIn(market).stream()
                .filter(Position::isLong)
                .map(Position::quantity)
                .reduce(ZERO, BigDecimal::add);
    }

    boolean isSameAs(ExchangeState other) {
        return contents().equals(other.contents());
    }

    String ticker(int id) {
        return tickers.get(id);
    }

    BalanceKey key(Place place, int owner, long number, int denom) {
        String name = switch (place) {
            case WALLET, STAKE -> accounts.get(owner);
            case SUBACCOUNT -> accounts.get(owner) + "/" + number;
            case MARKET -> tickers.get(owner);
            case INSURANCE_FUND -> Integer.toString(owner);
            default -> "";
        };
        return new BalanceKey(place, name, denoms.get(denom));
    }

    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        controls.onRow(buffer, offset, this);
        switch (Templates.templateId(buffer, offset)) {
            case BlockRowDecoder.TEMPLATE_ID -> {
                var row = new BlockRowDecoder().wrapAndApplyHeader(buffer, offset, header);
                time = row.time();
                height = row.height();
                blockOpen = row.open() == Bool.TRUE;
                rulesVersion = (int) row.rulesVersion();
            }
            case DenomRegisteredDecoder.TEMPLATE_ID -> {
                var row = new DenomRegisteredDecoder().wrapAndApplyHeader(buffer, offset, header);
                denoms.put(row.id(), row.denom());
                decimals.put(row.denom(), (int) row.decimals());
            }
            case AccountOpenedDecoder.TEMPLATE_ID -> {
                var row = new AccountOpenedDecoder().wrapAndApplyHeader(buffer, offset, header);
                accounts.put(row.id(), row.account());
            }
            case MarketUpdateDecoder.TEMPLATE_ID -> {
                var row = new MarketUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                Market market = Market.of(row);
                tickers.put(row.id(), market.ticker());
                markets.put(market.ticker(), market);
            }
            case MarkPriceDecoder.TEMPLATE_ID -> {
                var row = new MarkPriceDecoder().wrapAndApplyHeader(buffer, offset, header);
                marks.put(ticker(row.market()), Numbers.of(row.price()));
            }
            case BalanceUpdateDecoder.TEMPLATE_ID ->
                add(new BalanceUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            case OrderRowDecoder.TEMPLATE_ID ->
                add(new OrderRowDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .order());
            case PositionUpdateDecoder.TEMPLATE_ID ->
                add(new PositionUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            case InsuranceFundUpdateDecoder.TEMPLATE_ID ->
                add(new InsuranceFundUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            case AccountUpdateDecoder.TEMPLATE_ID ->
                add(new AccountUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
            case SharesRowDecoder.TEMPLATE_ID -> {
                var row = new SharesRowDecoder().wrapAndApplyHeader(buffer, offset, header);
                funds.get(row.fund()).shares().put(accounts.get(row.account()), Numbers.of(row.shares()));
            }
            case ProposalUpdateDecoder.TEMPLATE_ID -> {
                var row = new ProposalUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                proposers.put(row.proposalId(), accounts.getOrDefault(row.proposer(), Command.OPERATOR));
            }
            default -> {}
        }
        cross.onRow(buffer, offset);
    }

    private void add(BalanceUpdateDecoder row) {
        balances.put(
                key(row.at().place(), row.at().owner(), row.at().number(), row.denom()),
                new Money(Numbers.of(row.available()), Numbers.of(row.total())));
    }

    private void add(LiveOrderFieldsDecoder row) {
        orders.add(new Order(
                row.orderId(),
                name(row.subaccount()),
                ticker(row.market()),
                row.cid(),
                row.stage(),
                row.side() == Side.BUY,
                row.margin().mantissa() > 0,
                Numbers.of(row.unfilled())));
    }

    private void add(AccountUpdateDecoder row) {
        if (row.suspended() == Bool.TRUE) {
            suspended.add(accounts.get(row.account()));
        }
        if (row.cancelAt() != AccountUpdateDecoder.cancelAtNullValue()) {
            cancelAt.put(accounts.get(row.account()), row.cancelAt());
        }
    }

    private void add(PositionUpdateDecoder row) {
        positions.add(new Position(
                name(row.subaccount()),
                ticker(row.market()),
                row.side() == Side.BUY,
                Numbers.of(row.quantity()),
                Numbers.of(row.entryPrice()),
                Numbers.of(row.margin())));
    }

    private void add(InsuranceFundUpdateDecoder row) {
        BigDecimal balance = Numbers.of(row.balance());
        funds.add(
                new Fund(row.fund(), denoms.get(row.denom()), balance, Numbers.of(row.totalShares()), new TreeMap<>()));
        balances.put(key(Place.INSURANCE_FUND, row.fund(), 0, row.denom()), new Money(balance, balance));
    }

    String accountName(int id) {
        return accounts.get(id);
    }

    String name(SubaccountIdDecoder subaccount) {
        return accounts.get(subaccount.account()) + "/" + subaccount.number();
    }

    private List<?> contents() {
        return List.of(
                cross.subaccounts,
                balances,
                markets,
                marks,
                orders,
                positions,
                funds,
                proposers,
                suspended,
                cancelAt,
                controls.contents());
    }
}
