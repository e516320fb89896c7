package io.uncross.engine.exchange;

import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.Contracts;
import io.uncross.engine.derivatives.DerivativeDesk;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.governance.Governance;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.risk.Risk;
import io.uncross.engine.spot.SpotDesk;

/** All the state of one exchange, subject by subject. */
public final class Exchange {

    final Core core;
    final Incentives incentives;
    final SpotDesk spot;
    final Contracts contracts;
    final DerivativeMatching matching;
    final DerivativeDesk derivatives;
    final DerivativeDesk binaryOptions;
    final Risk risk;
    final Governance governance;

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
}
