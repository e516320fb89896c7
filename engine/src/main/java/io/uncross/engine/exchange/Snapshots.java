package io.uncross.engine.exchange;

import io.uncross.engine.access.Access;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Listing;
import io.uncross.engine.book.Market;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PendingSweeps;
import io.uncross.engine.params.Rules;
import io.uncross.engine.spot.SpotMarket;
import io.uncross.engine.store.SnapshotHeader;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.MarketKind;
import java.util.List;

/** Writes and reads the state of an exchange between blocks, when nothing is half done. What can be derived is left out. */
public final class Snapshots {
    private final Exchange exchange;
    private final Core core;
    private final Access access;

    /** In the order in which they are stored. A new one goes last. */
    private final List<SnapshotSection> sections;

    public Snapshots(Exchange exchange, Access access) {
        this.exchange = exchange;
        this.access = access;
        core = exchange.core;
        sections = List.of(new PendingSweeps(core.markets, core.accounts), core.references);
    }

    /** Reads the start of a snapshot, and refuses one that a later release wrote. */
    public static SnapshotHeader readHeader(StateReader in) {
        SnapshotHeader header = SnapshotHeader.of(in.getLong());
        if (header.version() < SnapshotHeader.FIRST || header.rulesVersion() < Rules.FIRST) {
            throw new IllegalArgumentException("the snapshot does not start with its versions");
        }
        if (header.version() > SnapshotHeader.NEWEST) {
            throw ofLaterRelease("version " + header.version());
        }
        if (header.rulesVersion() > Rules.NEWEST) {
            throw ofLaterRelease("rules version " + header.rulesVersion());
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

    /** Writes what a release would have that stored this state in that version, to compare with what it did store. */
    public void writeAsStoredIn(int version, StateWriter out) {
        write(
                out,
                sectionsInUse().stream()
                        .filter(section -> version > SnapshotHeader.FIRST || !section.isOmittedByVersion1())
                        .toList());
    }

    public void read(SnapshotHeader header, StateReader in) {
        core.block.read(in);
        core.parameters.read(in);
        core.denoms.read(in);
        core.accounts.read(in, core.denoms);
        exchange.contracts.feeds.read(in);
        exchange.contracts.funds.read(in);
        core.markets.read(in, () -> readMarket(in));
        core.orders.read(in, core.markets, core.accounts);
        exchange.matching.closings.read(in);
        exchange.incentives.read(in, core.markets);
        exchange.governance.read(in);
        access.read(in);
        for (Market market : core.markets.all()) {
            if (market instanceof DerivativeMarket contract) {
                contract.forgetStirring();
                exchange.risk.schedule(contract);
            }
        }
        if (header.version() >= SnapshotHeader.WITH_SECTIONS) {
            in.forEach(() -> section(in.getText()).read(in));
        }
    }

    private void write(StateWriter out, List<SnapshotSection> inUse) {
        SnapshotHeader header = new SnapshotHeader(versionWith(inUse), core.rules.version());
        core.block.write(out.putLong(header.bytes()));
        core.parameters.write(out);
        core.denoms.write(out);
        core.accounts.write(out);
        exchange.contracts.feeds.write(out);
        exchange.contracts.funds.write(out);
        core.markets.write(out);
        core.orders.write(out, core.markets);
        exchange.matching.closings.write(out);
        exchange.incentives.write(out);
        exchange.governance.write(out);
        access.write(out);
        if (header.version() >= SnapshotHeader.WITH_SECTIONS) {
            out.putAll(inUse, section -> section.write(out.putText(section.name())));
        }
        out.flush();
    }

    private int versionWith(List<SnapshotSection> inUse) {
        return inUse.isEmpty() && core.rules.version() == Rules.FIRST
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
                .orElseThrow(() -> ofLaterRelease("the section " + name));
    }

    private Market readMarket(StateReader in) {
        Listing listing = Listing.read(in, core.denoms);
        return listing.kind() == MarketKind.SPOT
                ? new SpotMarket(listing, core.denoms.registered(in.getInt()), core.markets, exchange.spot.pool)
                : exchange.contracts.read(listing, in);
    }

    private static UncrossException ofLaterRelease(String what) {
        return UncrossException.unusable(
                "the snapshot has " + what + ", which is newer than this release; use the release that wrote it");
    }
}
