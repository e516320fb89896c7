package io.uncross.engine.exchange;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Listing;
import io.uncross.engine.book.Market;
import io.uncross.engine.derivatives.Contracts;
import io.uncross.engine.derivatives.DerivativeDesk;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.events.Command;
import io.uncross.engine.governance.Governance;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.risk.Risk;
import io.uncross.engine.spot.SpotDesk;
import io.uncross.engine.spot.SpotMarket;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;

/** All the state of one exchange, subject by subject, and its snapshot. */
public final class Exchange {
    /** The newest rules that this release has. A release that changes a rule keeps the old one under the old number. */
    public static final int RULES_VERSION = 1;

    final Core core;
    final Incentives incentives;
    final SpotDesk spot;
    final Contracts contracts;
    final DerivativeMatching matching;
    final DerivativeDesk derivatives;
    final DerivativeDesk binaryOptions;
    final Risk risk;
    final Governance governance;

    /** The rules in force. An exchange starts under the first, and a journaled command raises them. */
    long rulesVersion = 1;

    public Exchange(Core core) {
        this.core = core;
        incentives = new Incentives(core);
        spot = new SpotDesk(core, incentives);
        contracts = new Contracts(core);
        matching = new DerivativeMatching(core, incentives);
        derivatives = new DerivativeDesk(core, incentives, matching, false);
        binaryOptions = new DerivativeDesk(core, incentives, matching, true);
        risk = new Risk(core, contracts, derivatives, matching);
        governance = new Governance(core, incentives, spot, contracts, risk, matching.closings);
    }

    void raiseRulesVersion(Command command) {
        long version = command.as(new RaiseRulesVersionDecoder()).rulesVersion();
        command.requireOperator();
        require(
                version >= rulesVersion && version <= RULES_VERSION,
                INVALID_COMMAND,
                "rules_version",
                "must be no lower than the one in force, and at most this release's",
                RULES_VERSION,
                0);
        rulesVersion = version;
    }

    /** Between blocks nothing is half done, so this is all that there is. What can be derived is left out. */
    public void write(StateWriter out) {
        core.block.write(out.putLong(rulesVersion));
        core.parameters.write(out);
        core.denoms.write(out);
        core.accounts.write(out);
        contracts.feeds.write(out);
        contracts.funds.write(out);
        core.markets.write(out);
        core.orders.write(out, core.markets);
        matching.closings.write(out);
        incentives.write(out);
        governance.write(out);
    }

    public void read(StateReader in) {
        rulesVersion = in.getLong();
        if (rulesVersion > RULES_VERSION) {
            throw new IllegalArgumentException("the snapshot has rules version " + rulesVersion
                    + ", and this release knows up to " + RULES_VERSION);
        }
        core.block.read(in);
        core.parameters.read(in);
        core.denoms.read(in);
        core.accounts.read(in, core.denoms);
        contracts.feeds.read(in);
        contracts.funds.read(in);
        core.markets.read(in, () -> readMarket(in));
        core.orders.read(in, core.markets, core.accounts);
        matching.closings.read(in);
        incentives.read(in, core.markets);
        governance.read(in);
        for (Market market : core.markets.all()) {
            if (market instanceof DerivativeMarket contract) {
                contract.forgetStirring();
                risk.schedule(contract);
            }
        }
    }

    private Market readMarket(StateReader in) {
        Listing listing = Listing.read(in, core.denoms);
        return listing.kind() == MarketKind.SPOT
                ? new SpotMarket(listing, core.denoms.registered(in.getInt()), core.markets, spot.pool)
                : contracts.read(listing, in);
    }
}
