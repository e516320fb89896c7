package io.uncross.perf.crowd;

import io.uncross.client.Connector;
import io.uncross.client.Session;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.sbe.ListOrdersEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.ShowBookEncoder;
import io.uncross.protocol.session.AesGcm;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SleepingMillisIdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;

/** Many sessions of one key that ask the same query without pause, or ask nothing. It runs until it is killed. */
public final class CrowdFork {
    /** What each session does. */
    enum Activity {
        BOOK,
        ORDERS,
        IDLE
    }

    private static final int LOGONS_AT_ONCE = 32;

    private CrowdFork() {}

    /** Takes the node's address, the key's file, the count of sessions and the activity. */
    public static void main(String[] arguments) {
        AesGcm.loadNative();
        SessionOptions options = SessionOptions.to(arguments[0])
                .key(Path.of(arguments[1]))
                .connectTimeout(Duration.ofMinutes(1))
                .allowUnencrypted(true);
        int count = Integer.parseInt(arguments[2]);
        Activity activity = Activity.valueOf(arguments[3]);
        IdleStrategy idle = new SleepingMillisIdleStrategy();
        List<Session> sessions = new ArrayList<>();
        try (Connector connector = new Connector()) {
            for (long connected = 0;
                    connected < count;
                    connected = sessions.stream().filter(Session::isConnected).count()) {
                if (sessions.size() < Math.min(count, connected + LOGONS_AT_ONCE)) {
                    sessions.add(connector.open(options, new SessionListener() {}));
                }
                requireNoFailure(sessions);
                idle.idle(connector.poll());
            }
            System.out.println("ready " + count);
            DirectBuffer query = query(activity, sessions.get(0).account());
            while (true) {
                for (Session session : sessions) {
                    if (activity != Activity.IDLE && session.unanswered() == 0) {
                        session.offer(query, 0, query.capacity());
                    }
                }
                int work = connector.poll();
                idle.idle(activity == Activity.IDLE ? 0 : work);
            }
        }
    }

    private static void requireNoFailure(List<Session> sessions) {
        for (Session session : sessions) {
            SessionException failure = session.failure();
            if (failure != null) {
                throw failure;
            }
        }
    }

    private static DirectBuffer query(Activity activity, int account) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        int end = activity == Activity.BOOK
                ? new ShowBookEncoder()
                        .wrapAndApplyHeader(buffer, 0, header)
                        .sender(account)
                        .market(0)
                        .limit()
                : new ListOrdersEncoder()
                        .wrapAndApplyHeader(buffer, 0, header)
                        .sender(account)
                        .limit();
        return new UnsafeBuffer(buffer, 0, end);
    }
}
