namespace Kermack.Compilation;

/// <summary>One number for each run of a block. A column of one number stands for all runs.</summary>
internal readonly struct Column(double[] values)
{
    private readonly int mask = values.Length == 1 ? 0 : -1;

    public int Length => values.Length;

    public double this[int run] => values[run & mask];

    public static implicit operator Column(double[] values) => new(values);

    public static implicit operator Column(double value) => new([value]);

    /// <summary>Runs a tape for all runs together, an instruction at a time. It gives the scalar code's bits.</summary>
    public static Column[] Evaluate(Tape tape, IReadOnlyList<Column> inputs, double time, IReadOnlyList<Column> state)
    {
        var registers = new Column[tape.Code.Length];
        for (int place = 0; place < registers.Length; place++)
        {
            var step = tape.Code[place];
            registers[place] = step.Operation switch
            {
                Operation.Constant => step.Number,
                Operation.Time => time,
                Operation.State => state[step.Slot],
                Operation.Input => inputs[step.Slot],
                _ => Compute(step, Operand(step.First), Operand(step.Second), Operand(step.Third)),
            };

            Column Operand(int operand) => registers[operand < 0 ? step.First : operand];
        }

        return Array.ConvertAll(tape.Outputs, output => registers[output]);
    }

    public void CopyTo(Span<double> target)
    {
        if (mask == 0)
        {
            target.Fill(values[0]);
        }
        else
        {
            values.CopyTo(target);
        }
    }

    private static Column Compute(Instruction step, Column x, Column y, Column z)
    {
        double[] results = GC.AllocateUninitializedArray<double>(Math.Max(x.Length, Math.Max(y.Length, z.Length)));
        for (int run = 0; run < results.Length; run++)
        {
            results[run] = Tape.Compute(step, x[run], y[run], z[run]);
        }

        return results;
    }
}
