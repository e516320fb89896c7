package io.uncross.perf.harness;

import io.uncross.client.Connector;
import io.uncross.client.Session;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.perf.flow.CommandSink;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ExplanationDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** A session whose calls wait, for setting a node up and for playing commands into it. */
public final class OperatorSession implements CommandSink, AutoCloseable {
    private static final Duration RECONNECT_TIMEOUT = Duration.ofSeconds(15);
    private static final int OFFERS_PER_POLL = 64;

    private final IdleStrategy idle = new BackoffIdleStrategy();
    private final Connector connector;
    private final Session session;
    private final Directory names = new Directory();
    private final CommandEncoder encoder = new CommandEncoder(names);
    private final SessionListener reports;
    private boolean asking;
    private String explanation = "";
    private ErrorCode lastError = ErrorCode.NONE;
    private long offered;
    private long answered;
    private long refused;

    /** Logs on as the operator. The listener hears every report. */
    public OperatorSession(String address, Path key, SessionListener reports) {
        this(options(address, SigningKey.read(key)), key, reports);
    }

    /** The same with options that hold the key of that file. */
    public OperatorSession(SessionOptions options, Path key, SessionListener reports) {
        this.reports = reports;
        connector = new Connector();
        try {
            session = connector.open(options, new AnswerListener());
            pollUntil(session::isConnected);
            if (session.account() != Templates.OPERATOR) {
                throw UncrossException.unusable(key + " must be the operator's key, since a market has to be listed");
            }
        } catch (RuntimeException e) {
            connector.close();
            throw e;
        }
    }

    /** Those of a session that gives up soon after its node has gone. The node may be of the first release. */
    public static SessionOptions options(String address, SigningKey key) {
        return SessionOptions.to(address)
                .key(key)
                .reconnectTimeout(RECONNECT_TIMEOUT)
                .allowUnencrypted(true);
    }

    /** Sends a command, and waits only if too many have no answer yet. */
    @Override
    public void accept(DirectBuffer buffer, int offset, int length) {
        while (session.offer(buffer, offset, length) == Session.FULL) {
            idle.idle(connector.poll());
        }
        if (++offered % OFFERS_PER_POLL == 0) {
            connector.poll();
        }
    }

    public void awaitAnswers() {
        pollUntil(() -> answered == offered);
    }

    /** Sends a command in the text form, with ' for ", and tells whether it was accepted. */
    public boolean attempt(String json) {
        int length = encoder.encode(TextCommand.parse(json.replace('\'', '"')));
        asking = true;
        accept(encoder.buffer(), 0, length);
        awaitAnswers();
        asking = false;
        return lastError == ErrorCode.NONE;
    }

    /** The same for a command that must be accepted. */
    public void require(String json) {
        if (!attempt(json)) {
            throw UncrossException.failed("the node refused "
                    + TextCommand.parse(json.replace('\'', '"')).op() + ": " + explanation);
        }
    }

    /** The names that came with the answers to commands in the text form. */
    public Directory names() {
        return names;
    }

    public long offered() {
        return offered;
    }

    public long answered() {
        return answered;
    }

    public long refused() {
        return refused;
    }

    @Override
    public void close() {
        connector.close();
    }

    private void pollUntil(BooleanSupplier done) {
        while (!done.getAsBoolean()) {
            SessionException failure = session.failure();
            if (failure != null) {
                throw failure;
            }
            idle.idle(connector.poll());
        }
    }

    private final class AnswerListener implements SessionListener {
        @Override
        public void onReport(long request, DirectBuffer buffer, int offset, int length) {
            reports.onReport(request, buffer, offset, length);
            if (!asking) {
                return;
            }
            names.onEvent(buffer, offset);
            if (Templates.templateId(buffer, offset) == ExplanationDecoder.TEMPLATE_ID) {
                var why = new ExplanationDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
                explanation = why.field() + " " + why.rule();
            }
        }

        @Override
        public void onAnswer(long request, ErrorCode error) {
            lastError = error;
            answered++;
            refused += error == ErrorCode.NONE ? 0 : 1;
        }
    }
}
