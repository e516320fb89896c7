package io.uncross.gateway.cluster;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.aeron.archive.codecs.ArchiveIdRequestDecoder;
import io.aeron.archive.codecs.CloseSessionRequestDecoder;
import io.aeron.archive.codecs.KeepAliveRequestDecoder;
import io.aeron.archive.codecs.ListRecordingRequestDecoder;
import io.aeron.archive.codecs.ListRecordingsRequestDecoder;
import io.aeron.archive.codecs.RecordingPositionRequestDecoder;
import io.aeron.archive.codecs.ReplayRequestDecoder;
import io.aeron.archive.codecs.StopReplayRequestDecoder;
import io.aeron.security.Authenticator;
import io.aeron.security.AuthorisationService;
import io.aeron.security.CredentialsSupplier;
import io.aeron.security.SessionProxy;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The passwords of sessions with a member's consensus module and archive, and what each allows. */
final class ClusterAuthentication {
    private static final byte[] SELF = "self".getBytes(US_ASCII);
    private static final byte[] PEER = "peer".getBytes(US_ASCII);

    /** What it takes to copy the log. Only a member itself may record, truncate or delete in its archive. */
    private static final Set<Integer> READ_REQUESTS = Set.of(
            ArchiveIdRequestDecoder.TEMPLATE_ID,
            ListRecordingRequestDecoder.TEMPLATE_ID,
            ListRecordingsRequestDecoder.TEMPLATE_ID,
            RecordingPositionRequestDecoder.TEMPLATE_ID,
            ReplayRequestDecoder.TEMPLATE_ID,
            StopReplayRequestDecoder.TEMPLATE_ID,
            KeepAliveRequestDecoder.TEMPLATE_ID,
            CloseSessionRequestDecoder.TEMPLATE_ID);

    private final CredentialsSupplier ownPassword = PasswordCredentials.random();
    private final CredentialsSupplier peerPassword;

    ClusterAuthentication(CredentialsSupplier peerPassword) {
        this.peerPassword = peerPassword;
    }

    /** It never leaves this process. */
    CredentialsSupplier ownPassword() {
        return ownPassword;
    }

    CredentialsSupplier peerPassword() {
        return peerPassword;
    }

    Authenticator newAuthenticator() {
        return new PasswordAuthenticator();
    }

    static AuthorisationService archiveAuthorisation() {
        return (protocol, action, type, principal) ->
                Arrays.equals(principal, SELF) || (Arrays.equals(principal, PEER) && READ_REQUESTS.contains(action));
    }

    /** Admits a session that shows a password, and challenges any other once for the peers' second password. */
    private final class PasswordAuthenticator implements Authenticator {
        private static final byte[] CHALLENGE = "members".getBytes(US_ASCII);

        /** Aeron does not tell of a session that goes away half way, so the oldest are forgotten. */
        private static final int MAX_PENDING = 1024;

        private final Map<Long, byte[]> principals = new LinkedHashMap<>();
        private final Map<Long, Boolean> answers = new LinkedHashMap<>();

        @Override
        public void onConnectRequest(long session, byte[] credentials, long nowMillis) {
            if (MessageDigest.isEqual(credentials, ownPassword.encodedCredentials())) {
                remember(principals, session, SELF);
            } else if (MessageDigest.isEqual(credentials, peerPassword.encodedCredentials())) {
                remember(principals, session, PEER);
            }
        }

        @Override
        public void onConnectedSession(SessionProxy session, long nowMillis) {
            byte[] principal = principals.get(session.sessionId());
            if (principal == null) {
                session.challenge(CHALLENGE);
            } else if (session.authenticate(principal)) {
                principals.remove(session.sessionId());
            }
        }

        @Override
        public void onChallengeResponse(long session, byte[] credentials, long nowMillis) {
            remember(answers, session, MessageDigest.isEqual(credentials, peerPassword.onChallenge(CHALLENGE)));
        }

        @Override
        public void onChallengedSession(SessionProxy session, long nowMillis) {
            Boolean right = answers.get(session.sessionId());
            if (right == null) {
                return;
            }
            if (!right) {
                session.reject();
                answers.remove(session.sessionId());
            } else if (session.authenticate(PEER)) {
                answers.remove(session.sessionId());
            }
        }

        private static <T> void remember(Map<Long, T> pending, long session, T value) {
            pending.put(session, value);
            if (pending.size() > MAX_PENDING) {
                pending.remove(pending.keySet().iterator().next());
            }
        }
    }
}
