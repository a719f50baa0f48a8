// One worker, and the questions that wait for it.

import type { Crash, FromWorker, ToWorker } from "../../worker/messages";
import { isLambda, uriOf, type Source } from "../source";
import type { Answers, Question } from "./questions";

/** A worker cannot be interrupted, only replaced, and a new one must analyse everything again. */
const PATIENCE_MS = 300;

const SCRIPT = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

interface Job {
  question: Question;
  /** Takes nothing if there will be no reply. Only its first call counts. */
  settle: (reply?: FromWorker) => void;
}

/** It answers in turn, and only about the latest text. */
export class Analyser {
  private worker: Worker | undefined;
  /** What the worker was last sent. */
  private sent: Source | undefined;
  private running: Job | undefined;
  private readonly waiting: Job[] = [];
  /** Set while the running job is about an old text. */
  private deadline: number | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    public source: Source,
    private readonly onCrash: (crash: Crash, question: Question) => void,
  ) {}

  /** Gives nothing if the text changes first, or after a crash, which it reports. */
  async ask<Q extends Question>(question: Q): Promise<Answers[Q["kind"]] | undefined> {
    const reply = await this.attempt(question);
    if (reply === undefined || "answer" in reply) return reply?.answer;
    this.onCrash(reply, question);
    return undefined;
  }

  /** The same, for a caller that deals with a crash itself. */
  async attempt<Q extends Question>(
    question: Q,
  ): Promise<{ answer: Answers[Q["kind"]] } | Crash | undefined> {
    const reply = await new Promise<FromWorker | undefined>((settle) => {
      this.waiting.push({ question, settle });
      this.startNext();
    });
    if (reply === undefined || "crash" in reply) return reply;
    return { answer: JSON.parse(reply.answer) as Answers[Q["kind"]] };
  }

  change(source: Source): void {
    this.source = source;
    for (const job of this.waiting.splice(0)) job.settle();
    if (this.running === undefined) return;

    this.running.settle();
    this.deadline ??= setTimeout(() => {
      this.discardWorker();
      this.finish();
    }, PATIENCE_MS);
  }

  private startNext(): void {
    if (this.running !== undefined) return;
    this.running = this.waiting.shift();
    if (this.running === undefined) return;

    const message: ToWorker = { question: JSON.stringify(this.running.question) };
    if (this.worker === undefined) {
      this.worker = this.startWorker();
      message.module = this.module;
    }
    const { source } = this;
    if (this.sent !== source) {
      message.file = { uri: uriOf(source), isLambda: isLambda(source), text: source.text };
      this.sent = source;
    }
    this.worker.postMessage(message);
  }

  private startWorker(): Worker {
    const worker = new Worker(SCRIPT);
    worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      if (worker === this.worker) this.receive(data);
    });
    worker.addEventListener("error", () => {
      if (worker === this.worker) this.receive({ crash: "this browser would not run it" });
    });
    return worker;
  }

  private receive(reply: FromWorker): void {
    if ("crash" in reply) this.discardWorker();
    this.finish(reply);
  }

  private discardWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.sent = undefined;
  }

  private finish(reply?: FromWorker): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
    this.running?.settle(reply);
    this.running = undefined;
    this.startNext();
  }
}
