package io.uncross.gateway.cluster;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.aeron.archive.codecs.ArchiveIdRequestDecoder;
import io.aeron.archive.codecs.CloseSessionRequestDecoder;
import io.aeron.archive.codecs.KeepAliveRequestDecoder;
import io.aeron.archive.codecs.ListRecordingRequestDecoder;
import io.aeron.archive.codecs.RecordingPositionRequestDecoder;
import io.aeron.archive.codecs.ReplayRequestDecoder;
import io.aeron.archive.codecs.StopReplayRequestDecoder;
import io.aeron.security.Authenticator;
import io.aeron.security.AuthorisationService;
import io.aeron.security.CredentialsSupplier;
import io.aeron.security.SimpleAuthenticator;
import java.util.Arrays;
import java.util.Set;

/** The passwords of sessions with a member's consensus module and archive, and what each allows. */
final class ClusterAuthentication {
    private static final byte[] SELF = "self".getBytes(US_ASCII);
    private static final byte[] PEER = "peer".getBytes(US_ASCII);

    /** What it takes to copy the log. Only a member itself may record, truncate or delete in its archive. */
    private static final Set<Integer> READ_REQUESTS = Set.of(
            ArchiveIdRequestDecoder.TEMPLATE_ID,
            ListRecordingRequestDecoder.TEMPLATE_ID,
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
        return new SimpleAuthenticator.Builder()
                .principal(SELF, ownPassword.encodedCredentials())
                .principal(PEER, peerPassword.encodedCredentials())
                .newInstance();
    }

    static AuthorisationService archiveAuthorisation() {
        return (protocol, action, type, principal) ->
                Arrays.equals(principal, SELF) || (Arrays.equals(principal, PEER) && READ_REQUESTS.contains(action));
    }
}
