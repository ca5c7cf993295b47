using Kermack.Algebra.Expressions;

namespace Kermack.Compilation;

/// <summary>
/// A list of formulas, compiled once for all values of the inputs and shared between threads.
/// Its tape is interpreted until it has run often enough to repay the JIT; both ways give the same bits.
/// </summary>
internal sealed class Kernel(Tape tape)
{
    private const int RunsBeforeEmitting = 2000;

    private TapeSection[]? sections;
    private int runs;

    public Kernel(Variables variables, IEnumerable<Expr> formulas)
        : this(Lower(variables, formulas)) { }

    public Tape Tape => tape;

    /// <summary>Null unless the tape is long and mostly sums. It then runs as loops, and is never emitted.</summary>
    public LoopedTape? Loops { get; } = LoopedTape.Of(tape);

    public int OutputCount => tape.Outputs.Length;

    /// <summary>The outputs that depend on inputs alone, which the IL does not write.</summary>
    public int[] FixedOutputs { get; } =
    [.. Enumerable.Range(0, tape.Outputs.Length).Where(k => tape.Outputs[k] < tape.FixedCount)];

    /// <summary>The states that the formulas read.</summary>
    public int[] StatesRead =>
        field ??= [.. tape.Code.Where(step => step.Operation == Operation.State).Select(step => step.Slot)];

    /// <summary>Emits the IL now, for a kernel that is sure to be busy.</summary>
    public TapeSection[] Emit() => sections ??= IlEmitter.Emit(tape);

    /// <summary>Counts a run, and gives the machine code once it is due.</summary>
    public TapeSection[]? SectionsForRun() => sections ?? (Loops is null && ++runs > RunsBeforeEmitting ? Emit() : null);

    public Evaluator Bind(Inputs inputs) => new(this, inputs);

    private static Tape Lower(Variables variables, IEnumerable<Expr> formulas)
    {
        var builder = new TapeBuilder(variables);
        return builder.Finish([.. formulas.Select(builder.Lower)]);
    }
}
