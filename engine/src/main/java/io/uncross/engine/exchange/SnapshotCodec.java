package io.uncross.engine.exchange;

import io.uncross.engine.controls.MarketControlsSection;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PendingSweeps;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketListing;
import io.uncross.engine.params.Rules;
import io.uncross.engine.store.SnapshotHeader;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarketKind;
import java.util.List;
import java.util.stream.Stream;

/** Writes and reads the state of an exchange between blocks, when nothing is half done. What can be derived is left out. */
public final class SnapshotCodec {
    private final Exchange exchange;

    /** In the order in which they are stored, which never changes among released sections. */
    private final List<SnapshotSection> sections;

    public SnapshotCodec(Exchange exchange) {
        this.exchange = exchange;

        sections = Stream.of(
                        List.of(
                                new PendingSweeps(exchange.markets, exchange.accounts),
                                exchange.references,
                                exchange.parameters.laterParameters(),
                                exchange.feeds.limitsSection(),
                                exchange.funds.originsSection(),
                                exchange.proposals.textsSection(),
                                exchange.access.streamPositionsSection(),
                                exchange.inheritedHarm,
                                new MarketControlsSection(exchange.markets, exchange.orders, exchange.tradingModes)),
                        exchange.derivativeMarkets.sections(),
                        List.of(exchange.crossPools, exchange.liquidationIndexes.section()),
                        exchange.accountControls.sections())
                .flatMap(List::stream)
                .toList();
    }

    /** Reads the start of a snapshot, and refuses one that a later release wrote. */
    public static SnapshotHeader readHeader(StateReader in) {
        SnapshotHeader header = SnapshotHeader.of(in.getLong());
        if (header.version() < SnapshotHeader.FIRST || header.rulesVersion() < Rules.FIRST) {
            throw new IllegalArgumentException("the snapshot does not start with its versions");
        }
        if (header.version() > SnapshotHeader.NEWEST) {
            throw SnapshotHeader.ofLaterRelease("version " + header.version());
        }
        if (header.rulesVersion() > Rules.NEWEST) {
            throw SnapshotHeader.ofLaterRelease("rules version " + header.rulesVersion());
        }
        return header;
    }

    /** The lowest version that holds the state as it is now. */
    public int version() {
        return versionWith(sectionsInUse());
    }

    public void write(StateWriter out) {
        write(out, sectionsInUse());
    }

    /** Writes all but the orders at once: what comes before them to the head, and what comes after them to the tail. */
    public SlicedSnapshot writeInSlices(StateWriter head, StateWriter tail) {
        List<SnapshotSection> inUse = sectionsInUse();
        writeBeforeOrders(head, inUse);
        writeAfterOrders(tail, inUse);
        return new SlicedSnapshot(exchange, head);
    }

    /** Writes what a release would have that stored this state in that version, to compare with what it did store. */
    public void writeAsStoredIn(int version, StateWriter out) {
        write(
                out,
                sectionsInUse().stream()
                        .filter(section -> version > SnapshotHeader.FIRST || !section.isOmittedByVersion1())
                        .toList());
    }

    public void read(SnapshotHeader header, StateReader in) {
        exchange.block.read(in);
        exchange.parameters.read(in);
        exchange.denoms.read(in);
        exchange.accounts.read(in, exchange.denoms);
        exchange.feeds.read(in);
        exchange.funds.read(in, exchange.denoms);
        exchange.markets.read(in, () -> readMarket(in));
        exchange.orders.read(in, exchange.markets);
        exchange.settlements.read(in);
        exchange.incentives.read(in, exchange.markets);
        exchange.proposals.read(in);
        exchange.access.read(in);
        exchange.derivativeMarkets.all().forEach(DerivativeMarket::clearDirtyAccounts);
        if (header.version() >= SnapshotHeader.WITH_SECTIONS) {
            in.forEach(() -> section(in.getText()).read(in));
        }
        exchange.derivativeMarkets.all().forEach(exchange.lifecycle::schedule);
    }

    private void write(StateWriter out, List<SnapshotSection> inUse) {
        writeBeforeOrders(out, inUse);
        exchange.orders.write(out, exchange.markets);
        writeAfterOrders(out, inUse);
    }

    private void writeBeforeOrders(StateWriter out, List<SnapshotSection> inUse) {
        SnapshotHeader header = new SnapshotHeader(versionWith(inUse), exchange.rules.version());
        exchange.block.write(out.putLong(header.bytes()));
        exchange.parameters.write(out);
        exchange.denoms.write(out);
        exchange.accounts.write(out);
        exchange.feeds.write(out);
        exchange.funds.write(out);
        exchange.markets.write(out);
    }

    private void writeAfterOrders(StateWriter out, List<SnapshotSection> inUse) {
        exchange.settlements.write(out);
        exchange.incentives.write(out);
        exchange.proposals.write(out);
        exchange.access.write(out);
        if (versionWith(inUse) >= SnapshotHeader.WITH_SECTIONS) {
            out.putAll(inUse, section -> section.write(out.putText(section.name())));
        }
        out.flush();
    }

    private int versionWith(List<SnapshotSection> inUse) {
        return inUse.isEmpty() && exchange.rules.version() == Rules.FIRST
                ? SnapshotHeader.FIRST
                : SnapshotHeader.WITH_SECTIONS;
    }

    private List<SnapshotSection> sectionsInUse() {
        return sections.stream().filter(section -> !section.isEmpty()).toList();
    }

    private SnapshotSection section(String name) {
        return sections.stream()
                .filter(section -> section.name().equals(name))
                .findFirst()
                .orElseThrow(() -> SnapshotHeader.ofLaterRelease("the section " + name));
    }

    private ListedMarket readMarket(StateReader in) {
        MarketListing listing = MarketListing.read(in, exchange.denoms);
        return listing.kind() == MarketKind.SPOT
                ? exchange.spotMarkets.create(listing, exchange.denoms.get(in.getInt()))
                : exchange.derivativeMarkets.read(listing, in, exchange.feeds, exchange.accounts);
    }
}
