/**
 * The approximate minimum degree ordering of Amestoy, Davis and Duff (1996).
 * An eliminated vertex becomes an element, which stands for the clique of its neighbours, so the graph never grows.
 * Variables with the same neighbours are merged, and one of them carries the weight of all.
 */
import { checkpoint } from "../runtime/interrupt";
import { NONE, type Graph } from "./graph";

/** The variables by degree, in doubly linked lists. */
class DegreeLists {
  readonly degree: Int32Array;
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(order: number) {
    this.degree = new Int32Array(order);
    this.head = new Int32Array(order + 1).fill(NONE);
    this.next = new Int32Array(order);
    this.previous = new Int32Array(order);
  }

  insert(v: number, degree: number): void {
    const first = this.head[degree];
    this.degree[v] = degree;
    this.next[v] = first;
    this.previous[v] = NONE;
    if (first !== NONE) this.previous[first] = v;
    this.head[degree] = v;
    if (degree < this.least) this.least = degree;
  }

  remove(v: number): void {
    const before = this.previous[v];
    const after = this.next[v];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.head[this.degree[v]] = after;
  }

  takeLeast(): number {
    while (this.head[this.least] === NONE) this.least++;
    const v = this.head[this.least];
    this.remove(v);
    return v;
  }
}

class QuotientGraph {
  /** A variable's list starts where its neighbours did: `elementCount` elements, then variables, `length` in all. */
  private readonly start: Int32Array;
  private readonly lists: Int32Array;
  private readonly elementCount: Int32Array;
  /** An element's variables are `length` entries of `members`, from its `start` on. */
  private readonly length: Int32Array;
  private members: Int32Array;
  private membersEnd = 0;
  /** How many variables each one stands for; 0 once it is merged or eliminated. */
  private readonly weight: Int32Array;
  /** The weight of an element's variables; 0 once another element has absorbed it. */
  private readonly size: Int32Array;
  /** The part of `size` that lies outside the newest element. */
  private readonly outside: Int32Array;
  /** The last pivot whose step reached this variable or element. */
  private readonly reachedBy: Int32Array;
  /** Each variable and those merged with it form a ring. */
  private readonly ring: Int32Array;
  private readonly hash: Int32Array;
  private readonly firstWithHash: Int32Array;
  private readonly nextWithHash: Int32Array;
  private readonly marks: Float64Array;
  private mark = 0;
  private readonly degrees: DegreeLists;
  private readonly sequence: Int32Array;
  private eliminated = 0;

  constructor(private readonly graph: Graph) {
    const integers = () => new Int32Array(graph.order);
    this.start = graph.start.slice();
    this.lists = graph.neighbours.slice();
    this.members = new Int32Array(graph.neighbours.length + graph.order);
    this.elementCount = integers();
    this.length = integers();
    this.weight = integers();
    this.size = integers();
    this.outside = integers();
    this.reachedBy = integers().fill(NONE);
    this.ring = integers();
    this.hash = integers();
    this.firstWithHash = integers().fill(NONE);
    this.nextWithHash = integers();
    this.marks = new Float64Array(graph.order);
    this.degrees = new DegreeLists(graph.order);
    this.sequence = integers();
  }

  eliminateAll(): Int32Array {
    const count = this.enterVariables();
    for (let step = 0; this.eliminated < count; step++) {
      if (step % 1024 === 0) checkpoint();
      const pivot = this.degrees.takeLeast();
      this.emit(pivot);
      const first = this.formElement(pivot);
      const end = this.membersEnd;
      for (let p = first; p < end; p++) this.measureOverlaps(this.members[p], pivot);
      for (let p = first; p < end; p++) this.prune(this.members[p], pivot);
      for (let p = first; p < end; p++) this.mergeTwins(this.members[p]);
      this.finishElement(pivot, first, count - this.eliminated);
    }
    return this.sequence;
  }

  /** Nearly full rows would make every step slow, and belong last anyway. Returns the count of the others. */
  private enterVariables(): number {
    const { order, start } = this.graph;
    const crowded = Math.max(16, 10 * Math.sqrt(order));
    let count = order;
    for (let v = 0; v < order; v++) {
      this.length[v] = start[v + 1] - start[v];
      this.ring[v] = v;
      if (this.length[v] > crowded) this.sequence[--count] = v;
      else {
        this.weight[v] = 1;
        this.degrees.insert(v, this.length[v]);
      }
    }
    return count;
  }

  private emit(v: number): void {
    let member = v;
    do {
      this.sequence[this.eliminated++] = member;
      member = this.ring[member];
    } while (member !== v);
    this.weight[v] = 0;
  }

  /** Lists the pivot's neighbours at the end of `members`, absorbing its elements. Returns where they start. */
  private formElement(pivot: number): number {
    const { start, length, lists, size } = this;
    const first = this.membersEnd;
    if (first + this.graph.order > this.members.length) {
      const larger = new Int32Array(2 * this.members.length);
      larger.set(this.members);
      this.members = larger;
    }
    const variables = start[pivot] + this.elementCount[pivot];
    for (let p = start[pivot]; p < variables; p++) {
      const element = lists[p];
      if (size[element] > 0) this.addMembers(this.members, start[element], start[element] + length[element], pivot);
      size[element] = 0;
    }
    this.addMembers(lists, variables, start[pivot] + length[pivot], pivot);
    return first;
  }

  private addMembers(source: Int32Array, first: number, end: number, pivot: number): void {
    const { weight, reachedBy, members } = this;
    for (let p = first; p < end; p++) {
      const v = source[p];
      if (weight[v] === 0 || reachedBy[v] === pivot) continue;
      reachedBy[v] = pivot;
      members[this.membersEnd++] = v;
      this.degrees.remove(v);
    }
  }

  private measureOverlaps(v: number, pivot: number): void {
    const { lists, reachedBy, outside, size } = this;
    const weight = this.weight[v];
    for (let p = this.start[v], end = p + this.elementCount[v]; p < end; p++) {
      const element = lists[p];
      outside[element] = (reachedBy[element] === pivot ? outside[element] : size[element]) - weight;
      reachedBy[element] = pivot;
    }
  }

  /** Drops from v's list all that the new element covers, and bounds v's degree outside that element. */
  private prune(v: number, pivot: number): void {
    const { lists, outside, weight, reachedBy } = this;
    const first = this.start[v];
    let p = first;
    let kept = first;
    let degree = 0;
    let sum = 0;
    for (const end = first + this.elementCount[v]; p < end; p++) {
      const element = lists[p];
      if (outside[element] <= 0) this.size[element] = 0;
      else {
        degree += outside[element];
        sum = (sum + element) | 0;
        lists[kept++] = element;
      }
    }
    const variables = kept;
    for (const end = first + this.length[v]; p < end; p++) {
      const w = lists[p];
      if (weight[w] === 0 || reachedBy[w] === pivot) continue;
      degree += weight[w];
      sum = (sum + w) | 0;
      lists[kept++] = w;
    }
    // With no neighbour outside the element, v can follow the pivot without any fill.
    if (degree === 0) return this.emit(v);

    // There is room for the new element: the pivot, or an element that it absorbed, has left the list.
    lists[kept] = lists[variables];
    lists[variables] = lists[first];
    lists[first] = pivot;
    this.elementCount[v] = variables - first + 1;
    this.length[v] = kept - first + 1;
    this.degrees.degree[v] = Math.min(this.degrees.degree[v], degree);
    const hash = (this.hash[v] = (sum & 0x3fffffff) % this.graph.order);
    this.nextWithHash[v] = this.firstWithHash[hash];
    this.firstWithHash[hash] = v;
  }

  /** Merges the variables with equal lists among those that share a hash with `member`. */
  private mergeTwins(member: number): void {
    const { weight, ring, nextWithHash } = this;
    if (weight[member] === 0) return;
    const first = this.firstWithHash[this.hash[member]];
    this.firstWithHash[this.hash[member]] = NONE;
    for (let v = first; v !== NONE; v = nextWithHash[v]) {
      for (let w = nextWithHash[v]; w !== NONE && weight[v] > 0; w = nextWithHash[w]) {
        if (weight[w] === 0 || !this.haveEqualLists(v, w)) continue;
        weight[v] += weight[w];
        weight[w] = 0;
        const afterV = ring[v];
        ring[v] = ring[w];
        ring[w] = afterV;
      }
    }
  }

  private haveEqualLists(v: number, w: number): boolean {
    const { start, length, lists, marks } = this;
    if (length[v] !== length[w]) return false;
    const mark = ++this.mark;
    for (let k = 0; k < length[v]; k++) marks[lists[start[v] + k]] = mark;
    for (let k = 0; k < length[w]; k++) if (marks[lists[start[w] + k]] !== mark) return false;
    return true;
  }

  private finishElement(pivot: number, first: number, remaining: number): void {
    const { members, weight, degrees } = this;
    let end = first;
    let size = 0;
    for (let p = first; p < this.membersEnd; p++) {
      size += weight[members[p]];
      if (weight[members[p]] > 0) members[end++] = members[p];
    }
    for (let p = first; p < end; p++) {
      const v = members[p];
      degrees.insert(v, Math.min(degrees.degree[v] + size, remaining) - weight[v]);
    }
    this.start[pivot] = first;
    this.length[pivot] = end - first;
    this.size[pivot] = size;
    this.membersEnd = end;
  }
}

/** The vertices in an order of elimination that causes little fill. */
export function minimumDegreeOrder(graph: Graph): Int32Array {
  return new QuotientGraph(graph).eliminateAll();
}
