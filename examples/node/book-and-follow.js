// Books a seat through RabbitMQ, follows its events, and cancels it again.
//   AMQP_URL=amqp://… node examples/node/book-and-follow.js RUN FROM TO
import { randomUUID } from "node:crypto";
import amqp from "amqplib";

const [runId, from, to] = process.argv.slice(2);
if (!process.env.AMQP_URL || !to) {
  console.error("Set AMQP_URL (it is in the data folder's endpoints.json), and name a run and two of its stations.");
  process.exit(2);
}

const prefix = process.env.WAYFARE_NAMESPACE ?? "wayfare";
const correlationId = `example ${randomUUID()}`;
const connection = await amqp.connect(process.env.AMQP_URL);
const channel = await connection.createConfirmChannel();

// Bind before publishing: an event that finds no queue is dropped. A real client uses a durable, named queue.
const { queue } = await channel.assertQueue("", { exclusive: true });
for (const event of ["booking-confirmed", "booking-cancelled", "command-rejected"]) {
  await channel.bindQueue(queue, `${prefix}.${event}`, "");
}

/**
 * The message id is the idempotency key: sending the same one again does nothing twice.
 * @param {string} command
 * @param {object} body
 */
function send(command, body) {
  const properties = {
    messageId: `${correlationId} ${command}`,
    correlationId,
    contentType: "application/json",
    persistent: true,
  };
  channel.publish(`${prefix}.${command}`, "", Buffer.from(JSON.stringify(body)), properties);
}

const giveUp = setTimeout(() => {
  console.error("No answer in 30 seconds. Is Wayfare running?");
  process.exit(1);
}, 30_000);

await channel.consume(
  queue,
  (delivery) => {
    if (delivery?.properties.correlationId !== correlationId) return;
    const { message } = JSON.parse(delivery.content.toString());
    if (message.status === "confirmed") {
      console.log(`Booked seat ${message.tickets[0].seat} (booking ${message.bookingId}, version ${message.version})`);
      send("cancel-booking", { bookingId: message.bookingId });
      return;
    }

    console.log(
      message.code ? `Rejected: ${message.code}. ${message.detail}` : `Cancelled (version ${message.version})`,
    );
    process.exitCode = message.code ? 1 : 0;
    clearTimeout(giveUp);
    void connection.close();
  },
  { noAck: true },
);

send("book-seats", { segments: [{ runId, from, to }], passengers: [{}], reference: "node-example" });
await channel.waitForConfirms();
