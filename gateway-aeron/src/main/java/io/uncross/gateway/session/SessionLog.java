package io.uncross.gateway.session;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.journal.log.LogThrottle;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.util.Locale;

/** Logs logons, refused logons and the ends of sessions. Strangers' lines cannot crowd out those of the traders. */
public final class SessionLog {
    private final LogThrottle traders = new LogThrottle(2000);
    private final LogThrottle watchers = new LogThrottle(20);
    private final LogThrottle refusals = new LogThrottle(20);

    public void onLogon(ClientConnection connection, LogonRequest logon) {
        LogThrottle log = logOf(connection);
        if (log.tryAdmit()) {
            log.info("logon: " + connection.describe() + (logon.isAnonymous() ? "" : ", key " + logon.key())
                    + (connection.link().isEncrypted() ? "" : ", not encrypted"));
        }
    }

    public void onRefusal(ClientConnection connection, LogonRequest logon, GoodbyeReason reason) {
        if (refusals.tryAdmit()) {
            refusals.warn("logon refused: " + label(reason) + ", " + connection.describe()
                    + (logon.isAnonymous() ? "" : ", key " + logon.key()));
        }
    }

    public void onEnd(ClientConnection connection, GoodbyeReason reason) {
        LogThrottle log = logOf(connection);
        if (log.tryAdmit()) {
            log.info("session ended: " + label(reason) + ", " + connection.describe());
        }
    }

    private LogThrottle logOf(ClientConnection connection) {
        return connection.account() == ClientConnection.NO_ACCOUNT ? watchers : traders;
    }

    private static String label(GoodbyeReason reason) {
        return reason.name().toLowerCase(Locale.ROOT);
    }
}
