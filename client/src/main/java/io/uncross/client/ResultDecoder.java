package io.uncross.client;

import io.uncross.protocol.FillIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.FillV1Decoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.PoolRowDecoder;
import io.uncross.protocol.sbe.PositionUpdateV1Decoder;
import io.uncross.protocol.sbe.Side;
import java.time.Instant;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.sbe.MessageDecoderFlyweight;
import org.jspecify.annotations.Nullable;

/** Turns events into the records that a {@link Client} hands out. */
final class ResultDecoder {
    private final Directory directory;

    ResultDecoder(Directory directory) {
        this.directory = directory;
    }

    /** The hash is given, since the directory forgets an order that fills within its own command. */
    LiveOrder placed(Answer answer) {
        return order(
                rows(answer, new OrderAcceptedDecoder())
                        .findFirst()
                        .orElseThrow()
                        .order(),
                answer.field("order_hash"));
    }

    /** The orders of a batch, by id. The hashes are in the order in which they were accepted. */
    Map<Long, LiveOrder> placed(Answer answer, Iterator<String> hashes) {
        return rows(answer, new OrderAcceptedDecoder())
                .map(row -> order(row.order(), hashes.hasNext() ? hashes.next() : ""))
                .collect(Collectors.toMap(LiveOrder::id, order -> order));
    }

    List<LiveOrder> orders(Answer answer) {
        return rows(answer, new OrderRowDecoder())
                .map(row -> order(
                        row.order(),
                        Objects.requireNonNullElse(
                                directory.orderHash(row.order().orderId()), "")))
                .toList();
    }

    List<Balance> balances(Answer answer) {
        return rows(answer, new BalanceUpdateDecoder()).map(this::balance).toList();
    }

    Balance balance(BalanceUpdateDecoder row) {
        return new Balance(
                row.at().place(),
                row.at().number(),
                directory.denomName(row.denom()),
                BigDecimals.of(row.available()),
                BigDecimals.of(row.total()));
    }

    List<Position> positions(Answer answer) {
        return rows(answer, new PositionUpdateV1Decoder()).map(this::position).toList();
    }

    List<MarginPool> pools(Answer answer) {
        return rows(answer, new PoolRowDecoder())
                .map(row -> new MarginPool(
                        row.subaccount().number(),
                        directory.denomName(row.denom()),
                        BigDecimals.of(row.equity()),
                        BigDecimals.of(row.maintenance()),
                        BigDecimals.of(row.requirement()),
                        BigDecimals.of(row.free()),
                        BigDecimals.of(row.profit()),
                        row.stale() == Bool.TRUE))
                .toList();
    }

    List<Market> markets(Answer answer) {
        return rows(answer, new MarketUpdateDecoder())
                .map(ResultDecoder::market)
                .toList();
    }

    /** A ticker that was used again means the later market. */
    Market market(Answer answer, String ticker) {
        return markets(answer).stream()
                .filter(market -> market.ticker().equals(ticker))
                .max(Comparator.comparingInt(Market::id))
                .orElseThrow(() -> RefusalException.unknownMarket(ticker));
    }

    static Market market(MarketUpdateDecoder row) {
        return new Market(
                row.id(),
                row.ticker(),
                row.kind(),
                row.status(),
                BigDecimals.of(row.minPriceTickSize()),
                BigDecimals.of(row.minQuantityTickSize()),
                BigDecimals.of(row.minNotional()),
                BigDecimals.of(row.makerFeeRate()),
                BigDecimals.of(row.takerFeeRate()));
    }

    static @Nullable FundingSchedule funding(MarketView market) {
        FundingUpdateDecoder latest = market.funding();
        return latest == null
                ? null
                : new FundingSchedule(
                        market.ticker(),
                        Instant.ofEpochSecond(latest.nextFunding()),
                        market.expectedFundingRate().map(BigDecimals::plain).orElse(null));
    }

    Book book(Answer answer) {
        return new Book(levels(answer, Side.BUY), levels(answer, Side.SELL));
    }

    Fill fill(DirectBuffer buffer, int offset) {
        FillV1Decoder fill = new FillV1Decoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
        boolean hasId = fill.actingVersion() >= FillV1Decoder.blockSinceVersion();
        return new Fill(
                fill.orderId(),
                fill.cid(),
                fill.subaccount().number(),
                directory.ticker(fill.market()),
                fill.side(),
                BigDecimals.of(fill.quantity()),
                BigDecimals.of(fill.price()),
                BigDecimals.of(fill.fee()),
                BigDecimals.of(fill.unfilled()),
                hasId ? FillIds.of(fill.block(), fill.index()) : "",
                Instant.ofEpochSecond(hasId ? fill.time() : 0),
                fill.role());
    }

    Position position(PositionUpdateV1Decoder row) {
        return new Position(
                row.subaccount().number(),
                directory.ticker(row.market()),
                row.side(),
                BigDecimals.of(row.quantity()),
                BigDecimals.of(row.entryPrice()),
                BigDecimals.of(row.margin()),
                BigDecimals.orNull(row.markPrice()),
                BigDecimals.orNull(row.unrealisedProfit()),
                BigDecimals.orNull(row.fundingOwed()),
                BigDecimals.orNull(row.marginRatio()),
                BigDecimals.orNull(row.liquidationPrice()),
                BigDecimals.orNull(row.bankruptcyPrice()));
    }

    LiveOrder order(LiveOrderFieldsDecoder order, String hash) {
        return new LiveOrder(
                order.orderId(),
                hash,
                order.cid(),
                order.subaccount().number(),
                directory.ticker(order.market()),
                order.side(),
                BigDecimals.of(order.quantity()),
                BigDecimals.of(order.price()),
                BigDecimals.of(order.unfilled()));
    }

    private static List<Ladder.Level> levels(Answer answer, Side side) {
        return rows(answer, new BookLevelDecoder())
                .filter(level -> level.side() == side)
                .map(level -> new Ladder.Level(BigDecimals.of(level.price()), BigDecimals.of(level.quantity())))
                .toList();
    }

    /** The one decoder, pointed at each event of its kind in turn. */
    static <D extends MessageDecoderFlyweight> Stream<D> rows(Answer answer, D decoder) {
        MessageHeaderDecoder header = new MessageHeaderDecoder();
        return answer.events().stream()
                .filter(event -> Templates.templateId(event, 0) == decoder.sbeTemplateId())
                .map(event -> {
                    header.wrap(event, 0);
                    decoder.wrap(event, header.encodedLength(), header.blockLength(), header.version());
                    return decoder;
                });
    }
}
