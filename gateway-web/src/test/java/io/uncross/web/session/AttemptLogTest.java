package io.uncross.web.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AttemptLogTest {
    private static final byte[] ANSWER = "{\"ok\":true}\n".getBytes(UTF_8);

    @Test
    void aRestartKeepsAnswersAndDoubtsAndSurvivesHalfALine(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("keys");
        try (AttemptLog log = new AttemptLog(file)) {
            log.begin("alice", 1, 10);
            log.answered("alice", 1, ANSWER);
            log.begin("alice", 2, 20);
            log.released("alice", 2);
        }
        Files.writeString(file, "{\"account\":\"ali", StandardOpenOption.APPEND);
        AccountAttempts attempts = new AccountAttempts();
        try (AttemptLog log = new AttemptLog(file)) {
            log.begin("alice", 3, 30);
            log.replay(account -> attempts);
        }
        assertThat(attempts.find(1).answer().join()).isEqualTo(ANSWER);
        assertThat(attempts.find(2)).isNull();
        assertThatThrownBy(attempts.find(3).answer()::join).hasMessageContaining("may or may not have been applied");
    }

    @Test
    void aKeyStaysUsedAfterItsAnswerHasMadeRoom() {
        AccountAttempts attempts = new AccountAttempts();
        for (int key = 0; key < 3; key++) {
            attempts.begin(key, 0);
            attempts.onAnswered(key, new byte[AccountAttempts.MAX_ANSWER_BYTES * 2 / 5]);
        }
        assertThat(attempts.find(0)).isNull();
        assertThat(attempts.wasUsed(0)).isTrue();
        assertThat(attempts.find(1)).isNotNull();
    }
}
