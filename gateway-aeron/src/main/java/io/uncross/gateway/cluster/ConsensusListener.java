package io.uncross.gateway.cluster;

import io.aeron.Aeron;
import io.aeron.Subscription;
import io.aeron.cluster.codecs.AppendPositionDecoder;
import io.aeron.cluster.codecs.CommitPositionDecoder;
import io.aeron.cluster.codecs.MessageHeaderDecoder;
import io.aeron.cluster.codecs.NewLeadershipTermDecoder;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.agrona.DirectBuffer;

/**
 * Listens to what the other members tell this one's consensus module, which keeps most of it to itself. It runs on the
 * module's thread.
 */
final class ConsensusListener {
    /** What the leader of one term has said. */
    static final class Announcement {
        final long term;
        long termBase = Aeron.NULL_VALUE;
        long commitPosition;
        long announcedNanos;

        private Announcement(long term) {
            this.term = term;
        }
    }

    private static final int TERMS_KEPT = 8;
    private static final int FRAGMENTS_PER_POLL = 1024;

    private final Subscription subscription;
    private final FragmentHandler handler = this::onFragment;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final NewLeadershipTermDecoder newTerm = new NewLeadershipTermDecoder();
    private final CommitPositionDecoder commit = new CommitPositionDecoder();
    private final AppendPositionDecoder append = new AppendPositionDecoder();
    private final List<Announcement> announcements = new ArrayList<>();
    private final AtomicLongArray appendPositions;
    private final AtomicLong commitPosition = new AtomicLong();
    private long latestTerm = Aeron.NULL_VALUE;
    private long latestAnnouncedTerm = Aeron.NULL_VALUE;
    private volatile int leader = Aeron.NULL_VALUE;

    ConsensusListener(Subscription subscription, int members) {
        this.subscription = subscription;
        appendPositions = new AtomicLongArray(members);
    }

    /** Afterwards it has heard at least what the module has. */
    void poll() {
        int fragments;
        do {
            fragments = subscription.poll(handler, FRAGMENTS_PER_POLL);
        } while (fragments > 0);
    }

    /** Of the last few terms. */
    List<Announcement> announcements() {
        return announcements;
    }

    /** The highest term whose leader has announced itself. */
    long latestTerm() {
        return latestAnnouncedTerm;
    }

    /** The other member that has led last, or -1. Any thread may ask this and the next two. */
    int leader() {
        return leader;
    }

    /** As that leader last gave it. */
    long commitPosition() {
        return commitPosition.get();
    }

    /** How much of the log all the other members last said they have. Only a leader is told. */
    long heldByOthers(int self) {
        long held = Long.MAX_VALUE;
        for (int member = 0; member < appendPositions.length(); member++) {
            held = member == self ? held : Math.min(held, appendPositions.get(member));
        }
        return held;
    }

    private void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
        if (length < MessageHeaderDecoder.ENCODED_LENGTH
                || header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID) {
            return;
        }
        switch (header.templateId()) {
            case NewLeadershipTermDecoder.TEMPLATE_ID -> {
                newTerm.wrapAndApplyHeader(buffer, offset, header);
                Announcement announcement = onLeader(newTerm.leadershipTermId(), newTerm.leaderMemberId());
                announcement.termBase = newTerm.termBaseLogPosition();
                announcement.announcedNanos = System.nanoTime();
                latestAnnouncedTerm = Math.max(latestAnnouncedTerm, announcement.term);
            }
            case CommitPositionDecoder.TEMPLATE_ID -> {
                commit.wrapAndApplyHeader(buffer, offset, header);
                Announcement announcement = onLeader(commit.leadershipTermId(), commit.leaderMemberId());
                announcement.commitPosition = Math.max(announcement.commitPosition, commit.logPosition());
                if (announcement.term == latestTerm) {
                    commitPosition.setRelease(announcement.commitPosition);
                }
            }
            case AppendPositionDecoder.TEMPLATE_ID -> {
                int member = append.wrapAndApplyHeader(buffer, offset, header).followerMemberId();
                if (member >= 0 && member < appendPositions.length()) {
                    appendPositions.setRelease(member, append.logPosition());
                }
            }
            default -> {}
        }
    }

    private Announcement onLeader(long term, int member) {
        if (term > latestTerm) {
            latestTerm = term;
            leader = member;
        }
        for (int i = announcements.size() - 1; i >= 0; i--) {
            if (announcements.get(i).term == term) {
                return announcements.get(i);
            }
        }
        if (announcements.size() == TERMS_KEPT) {
            announcements.remove(0);
        }
        Announcement announcement = new Announcement(term);
        announcements.add(announcement);
        return announcement;
    }
}
