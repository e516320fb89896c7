package io.uncross.client;

import io.uncross.protocol.Templates;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.text.AnswerWriter;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A session that takes commands in their text form, and writes the same JSON answers as {@code uncross run}. Many may
 * be under way at once. It waits only where a command has a name that an earlier one may create, or that it must look
 * up. Like its connector, it belongs to one thread.
 */
public final class CommandSession implements AutoCloseable {
    private static final int MAX_UNANSWERED = 8192;

    /** The operator is not told when the orders that it placed for others end, so it forgets them now and then. */
    private static final int ANSWERS_PER_FORGETTING = 250_000;

    /** A request under way: the user's, as text or as a message, or a lookup of this class's own. */
    private record Pending(@Nullable TextCommand text, boolean lookup) {
        static final Pending MESSAGE = new Pending(null, false);
        static final Pending LOOKUP = new Pending(null, true);
    }

    private final Directory directory = new Directory();
    private final CommandEncoder lookups = new CommandEncoder(directory);
    private final ArrayDeque<Pending> pending = new ArrayDeque<>();
    private final AnswerWriter answers;
    private final SessionListener listener;
    private final Session session;
    private @Nullable CommandEncoder encoder;
    private boolean draining;
    private boolean lookedUp;
    private boolean inAnswer;
    private long offered;
    private long answered;

    /** The listener's requests are numbered from 1, in the order in which they were taken here. */
    public CommandSession(Connector connector, SessionOptions options, OutputStream out, SessionListener listener) {
        this.listener = listener;
        answers = new AnswerWriter(directory, out);
        session = connector.open(options, new Relay());
    }

    /**
     * Sends a command, or returns false if the same one must be offered again after a poll. With no sender and no
     * subaccount of its own, it is from the key's account.
     *
     * @throws InputException if it has a field that is unknown, missing or unreadable
     */
    public boolean offer(TextCommand command) {
        if (encoder == null || !isReady()) {
            return false;
        }
        int length = encoder.encode(command);
        boolean tooLarge = length == CommandEncoder.TOO_LARGE;
        if ((tooLarge || (encoder.metUnknownName() && !lookedUp)) && !pending.isEmpty()) {
            draining = true;
            return false;
        }
        if (tooLarge) {
            offered++;
            answers.tooLarge(command);
            listener.onAnswer(++answered, ErrorCode.LIMIT_EXCEEDED);
            return true;
        }
        if (encoder.metUnknownName() && !lookedUp && lookUp(encoder)) {
            return false;
        }
        if (!send(new Pending(command, false), encoder.buffer(), 0, length)) {
            return false;
        }
        // A ticker that is known may yet come to mean a new market.
        draining = command.op().contains("launch") || command.op().equals("approve_proposal");
        lookedUp = false;
        return true;
    }

    /** Sends an SBE message in its turn. It gets reports and an answer, but no line of JSON. */
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        return isReady() && send(Pending.MESSAGE, buffer, offset, length);
    }

    /** Whether it has logged on and learned the names, and is not waiting for answers before it takes more. */
    public boolean isReady() {
        return encoder != null && !draining && pending.size() < MAX_UNANSWERED && session.failure() == null;
    }

    public long unanswered() {
        return offered - answered;
    }

    /** Passes on the answers that have been written. */
    public void flush() {
        answers.flush();
    }

    public @Nullable SessionException failure() {
        return session.failure();
    }

    @Override
    public void close() {
        session.close();
    }

    Session session() {
        return session;
    }

    Directory directory() {
        return directory;
    }

    private boolean send(Pending request, DirectBuffer buffer, int offset, int length) {
        if (session.offer(buffer, offset, length) == Session.FULL) {
            return false;
        }
        pending.add(request);
        offered += request.lookup ? 0 : 1;
        return true;
    }

    /** Denoms and markets are announced to every session. Accounts and orders have to be asked for. */
    private boolean lookUp(CommandEncoder failed) {
        lookedUp = true;
        for (String account : failed.unknownAccounts()) {
            // No account has a control character, and a query could not carry one.
            if (account.chars().noneMatch(Character::isISOControl)) {
                ask(new Op("find_account").with("account", account));
            }
        }
        if (failed.metUnknownOrder()) {
            ask(new Op("list_orders"));
        }
        return draining;
    }

    private void ask(Op query) {
        // The sender goes in as an id, since the first lookup is the one that learns its name.
        int length = lookups.encode(query.toCommand());
        UnsafeBuffer message = new UnsafeBuffer(new byte[length]);
        message.putBytes(0, lookups.buffer(), 0, length);
        message.putInt(MessageHeaderEncoder.ENCODED_LENGTH, session.account(), ByteOrder.LITTLE_ENDIAN);
        draining |= send(Pending.LOOKUP, message, 0, length);
    }

    private final class Relay implements SessionListener {
        @Override
        public void onConnected() {
            if (encoder == null && pending.isEmpty() && session.account() != Session.NO_ACCOUNT) {
                ask(new Op("list_names"));
            }
            listener.onConnected();
        }

        @Override
        public void onReport(long request, DirectBuffer buffer, int offset, int length) {
            directory.onEvent(buffer, offset);
            Pending cause = request == 0 ? null : pending.peek();
            if (cause != null && cause.text != null) {
                if (!inAnswer) {
                    answers.begin(cause.text);
                }
                inAnswer = !answers.onEvent(buffer, offset);
            }
            if (cause == null || !cause.lookup) {
                listener.onReport(cause == null ? 0 : answered + 1, buffer, offset, length);
            }
        }

        @Override
        public void onAnswer(long request, ErrorCode error) {
            Pending done = pending.poll();
            if (done == null) {
                return; // An answer to the program whose stream this session has resumed.
            }
            draining &= !pending.isEmpty();
            if (!done.lookup) {
                listener.onAnswer(++answered, error);
                if (answered % ANSWERS_PER_FORGETTING == 0 && session.account() == Templates.OPERATOR) {
                    directory.forgetOrders();
                }
            } else if (error == ErrorCode.LIMIT_EXCEEDED) {
                // Past the rate limit a name must not pass for unknown, so the lookup is made again.
                lookedUp = false;
                if (encoder == null) {
                    ask(new Op("list_names"));
                }
            } else if (encoder == null) {
                encoder = new CommandEncoder(directory, directory.accountName(session.account()));
            }
        }

        @Override
        public void onDisconnected(String why) {
            listener.onDisconnected(why);
        }

        @Override
        public void onFailed(SessionException failure) {
            listener.onFailed(failure);
        }
    }
}
