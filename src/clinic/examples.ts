/** GraphiQL's tabs for the demo, each titled by its operation's name. None changes anything. */
export const clinicExamples = [
  `# The doctor is followed, so it is today's. The rate is pinned, so it is the one that was booked.
# Press Ctrl-Enter to run this, then try the other tabs.
query Relations {
  appointment(key: "checkup") {
    startsAt
    doctor { name phone }
    asBooked: doctor(revision: AS_WRITTEN) { phone }
    rate { amount version }
  }
}`,
  `# asOf takes a time, a commit's number or a tag.
query TimeTravel {
  now: doctors { nodes { name phone } }
  inMarch: doctors(asOf: "2025-03-01T00:00:00Z") { nodes { name phone } }
}`,
  `# Who changed this doctor, when, and why?
query History {
  history(id: "Doctor:grey") {
    nodes {
      version
      commit { at author reason }
      changes { field before after }
    }
  }
}`,
  `# What has changed since the first quarter closed?
query Diff {
  diff(id: "Doctor:grey", from: "tag:q1-close") { field before after }
}`,
  `# February's price rise was recorded only in March.
query ValidTime {
  believed: billingRate(
    key: "consultation"
    validAt: "2025-02-25T00:00:00Z"
    asOf: "2025-03-01T00:00:00Z"
  ) { amount }
  corrected: billingRate(key: "consultation", validAt: "2025-02-25T00:00:00Z") { amount }
}`,
  `# Remove dryRun to write a new version. The old one stays in History.
mutation Update {
  updateDoctor(
    id: "Doctor:okafor"
    patch: { phone: "555-0142" }
    commit: { reason: "A new extension", dryRun: true }
  ) {
    record { version phone }
  }
}`,
  `# Replays the commits after number 12, then waits for new ones. Write from a second window.
subscription Live {
  commits(since: 12) { number author reason }
}`,
];
