package io.uncross.engine.hostile;

/** Traders submit proposals, and the operator decides them, at once or much later. */
final class ProposalTactics {
    private final Session session;
    private final Dice dice;

    ProposalTactics(Session session) {
        this.session = session;
        dice = session.dice;
    }

    void sendOrPropose(Command command) {
        if (dice.chance(0.75)) {
            session.send(command);
        } else if (propose(command, session.trader()) && dice.chance(0.5)) {
            decide();
        }
    }

    boolean propose(Command command, String proposer) {
        Command submission = Command.op("submit_proposal").by(proposer).with("proposal", command);
        if (session.uses(Feature.PROPOSAL_TITLES) && dice.chance(0.5)) {
            submission.with("title", text(140)).with("description", text(1000));
        }
        return session.send(submission);
    }

    void decide() {
        dice.any(session.state().proposers.keySet(), any -> true)
                .ifPresent(id -> session.send(Command.op(dice.chance(0.8) ? "approve_proposal" : "reject_proposal")
                        .with("proposal_id", id)));
    }

    /** Short, as long as it may be, or a byte longer. */
    private String text(int mostBytes) {
        return dice.pick("<b>\"é\"</b>", "é".repeat(mostBytes / 2), "x".repeat(mostBytes), "x".repeat(mostBytes + 1));
    }
}
