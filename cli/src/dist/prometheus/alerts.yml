# Alert rules for Prometheus. They expect the nodes of one exchange in a job named uncross. See docs/monitoring.md.
groups:
  - name: uncross
    rules:
      - alert: UncrossDown
        expr: up{job="uncross"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Prometheus cannot reach {{ $labels.instance }}."

      - alert: UncrossNotServing
        expr: uncross_healthy == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} runs, but does not serve. Run uncross status."

      - alert: UncrossNoLeader
        expr: max by (job) (uncross_cluster_role{role="leader"}) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No member of {{ $labels.job }} leads. A majority must be up and connected."

      - alert: UncrossFrequentElections
        expr: delta(uncross_cluster_term[15m]) > 3
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has seen more than 3 elections in 15 minutes. Look for pauses or loss."

      - alert: UncrossMemberLags
        expr: uncross_cluster_lag_seconds > 5
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is {{ $value | humanizeDuration }} behind the cluster."

      - alert: UncrossClusterLogGrows
        expr: uncross_cluster_log_disk_bytes > 10 * 2^30
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps over 10 GiB of the cluster's log. Look for failed snapshots."

      - alert: UncrossDiskLow
        expr: >-
          uncross_disk_free_bytes < 2 * uncross_disk_reserve_bytes
          or predict_linear(uncross_disk_free_bytes[1h], 6 * 3600) < uncross_disk_reserve_bytes
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The disk of {{ $labels.instance }} will soon reach its reserve. Run uncross archive."

      - alert: UncrossDiskReserveReached
        expr: uncross_disk_free_bytes < uncross_disk_reserve_bytes
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} takes no new orders until its disk has room."

      - alert: UncrossStateNearLimit
        expr: uncross_state_bytes > 0.8 * uncross_state_limit_bytes
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The state of {{ $labels.instance }} takes over 80% of its limit. Give the JVM more heap."

      - alert: UncrossStateLimitReached
        expr: uncross_state_bytes >= uncross_state_limit_bytes
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} takes no new orders until some are cancelled or it has more heap."

      - alert: UncrossPositionsWait
        expr: uncross_waiting_positions > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Positions on {{ $labels.instance }} cannot be liquidated: a book is thin, a price is stale or a market is closed."

      - alert: UncrossLimitReached
        expr: rate(uncross_limits_reached_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps reaching the limit {{ $labels.limit }}. Its log names the client."

      - alert: UncrossSnapshotFailed
        expr: increase(uncross_snapshot_failures_total[1h]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} could not store a snapshot, so its next start will take longer."

      - alert: UncrossJournalDamaged
        expr: uncross_damaged_segments > 0
        labels: {severity: critical}
        annotations:
          summary: "An old segment of {{ $labels.instance }} is damaged. Run uncross replay verify, and restore the file."

      - alert: UncrossSlowDisk
        expr: histogram_quantile(0.99, rate(uncross_journal_force_seconds_bucket[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "One fsync in a hundred takes over 100 ms on {{ $labels.instance }}."

      - alert: UncrossOverloaded
        expr: uncross_input_ring_fill_ratio > 0.5 or uncross_output_ring_fill_ratio > 0.5
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The engine or the disk of {{ $labels.instance }} does not keep up."

      # increase() would miss a leap that was counted before the first scrape.
      - alert: UncrossClockLeapt
        expr: >-
          uncross_clock_leaps_total > 0
          unless uncross_clock_leaps_total == uncross_clock_leaps_total offset 30m
        labels: {severity: warning}
        annotations:
          summary: "The clock of {{ $labels.instance }} leapt, or the node was stopped for long. Its log says by how much."

      - alert: UncrossClockOffset
        expr: abs(uncross_clock_offset_seconds) > 5
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The clock of {{ $labels.instance }} and block time differ by {{ $value | humanizeDuration }}."

      - alert: UncrossForgedTraffic
        expr: rate(uncross_drops_total{kind=~"forged_batches|replayed_batches"}[5m]) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps getting messages that fail authentication."

      - alert: UncrossLogLinesDropped
        expr: increase(uncross_log_lines_dropped_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "Whatever reads the log of {{ $labels.instance }} does not keep up."
