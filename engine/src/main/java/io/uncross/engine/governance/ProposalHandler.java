package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_PROPOSAL;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_PROPOSAL;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.ApproveProposalDecoder;
import io.uncross.protocol.sbe.ProposalStatus;
import io.uncross.protocol.sbe.RejectProposalDecoder;
import io.uncross.protocol.sbe.SubmitProposalV1Decoder;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Runs the operator's proposals, and keeps those that anyone may put to the operator until they are decided. */
public final class ProposalHandler {
    private static final int TITLE_BYTES = 140;
    private static final int DESCRIPTION_BYTES = 1000;

    private final ProposalPlanner planner;
    private final PendingProposals pending;
    private final Parameters parameters;
    private final Refusal refusal;

    public ProposalHandler(ProposalPlanner planner, PendingProposals pending, Parameters parameters, Refusal refusal) {
        this.planner = planner;
        this.pending = pending;
        this.parameters = parameters;
        this.refusal = refusal;
    }

    /** Runs a proposal as a command. */
    public boolean run(Command command) {
        Proposal proposal = planner.plan(command);
        if (proposal == null || !proposal.lastCheck().getAsBoolean()) {
            return false;
        }
        proposal.effect().run();
        return true;
    }

    /** Stores a proposal that would be accepted if the operator sent it now. */
    public boolean submit(Command command) {
        SubmitProposalV1Decoder submit = command.as(new SubmitProposalV1Decoder());
        PendingProposals.Text text = new PendingProposals.Text(submit.title(), submit.description());
        if (!(checkText(text.title(), TITLE_BYTES, "title")
                && checkText(text.description(), DESCRIPTION_BYTES, "description"))) {
            return false;
        }
        byte[] message = PendingProposals.messageOf(submit);
        Proposal proposal = planner.plan(asCommand(message, command));
        if (proposal == null) {
            return refusal.asCauseOf(
                    INVALID_PROPOSAL, "proposal", "must be one that the operator could pass now; its ");
        }
        long limit = parameters.get(Parameter.MAX_PENDING_PROPOSALS_PER_ACCOUNT);
        if (pending.countOf(command.sender()) >= limit) {
            return refusal.because(
                    LIMIT_EXCEEDED,
                    "sender",
                    "must have fewer pending proposals than max_pending_proposals_per_account",
                    limit,
                    0);
        }
        pending.add(command.sender(), message, proposal.marketHash(), text);
        return true;
    }

    public boolean approve(Command command) {
        PendingProposals.PendingProposal approved =
                checkPending(command, command.as(new ApproveProposalDecoder()).proposalId());
        if (approved == null || !run(asCommand(approved.message(), command))) {
            return false;
        }
        pending.remove(approved, ProposalStatus.APPROVED);
        return true;
    }

    public boolean reject(Command command) {
        PendingProposals.PendingProposal rejected =
                checkPending(command, command.as(new RejectProposalDecoder()).proposalId());
        if (rejected != null) {
            pending.remove(rejected, ProposalStatus.REJECTED);
        }
        return rejected != null;
    }

    private PendingProposals.@Nullable PendingProposal checkPending(Command command, long id) {
        PendingProposals.PendingProposal found = refusal.checkFound(
                pending.find(id), UNKNOWN_PROPOSAL, "proposal_id", "must be that of a pending proposal");
        return found != null && refusal.checkOperator(command) ? found : null;
    }

    private boolean checkText(String text, int mostBytes, String field) {
        return text.isEmpty() || refusal.checkLength(text, mostBytes, INVALID_PROPOSAL, field);
    }

    private static Command asCommand(byte[] message, Command carrier) {
        return new Command().wrap(new UnsafeBuffer(message), 0).numbered(carrier.sequence());
    }
}
