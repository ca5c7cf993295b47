using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Kermack.Numerics;

namespace Kermack.Compilation;

/// <summary>A kernel with its inputs and scratch space: for one run, on one thread.</summary>
internal sealed class Evaluator(Kernel kernel, Inputs inputs)
{
    private readonly Tape tape = kernel.Tape;
    private readonly double[] registers = new double[kernel.Loops?.RegisterCount ?? kernel.Tape.Code.Length];
    private Interval[]? ranges;
    private WideDouble[]? wide;
    private int version = -1,
        rangesVersion = -1,
        wideVersion = -1;

    public Kernel Kernel => kernel;

    public void Evaluate(double time, ReadOnlySpan<double> state, Span<double> results)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(state.Length, tape.StateCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(results.Length, tape.Outputs.Length);
        Refresh();
        if (kernel.SectionsForRun() is not { } sections)
        {
            if (kernel.Loops is { } loops)
            {
                loops.Run(time, state, registers);
            }
            else
            {
                tape.Run(time, state, registers);
            }

            Gather(registers, results, kernel.Loops?.Outputs);
            return;
        }

        foreach (var section in sections)
        {
            section(
                time,
                in MemoryMarshal.GetReference(state),
                ref MemoryMarshal.GetArrayDataReference(registers),
                ref MemoryMarshal.GetReference(results)
            );
        }

        foreach (int output in kernel.FixedOutputs)
        {
            results[output] = registers[tape.Outputs[output]];
        }
    }

    /// <summary>The value of a kernel's only formula.</summary>
    public double Evaluate(double time, ReadOnlySpan<double> state)
    {
        double result = 0;
        Evaluate(time, state, new Span<double>(ref result));
        return result;
    }

    /// <summary>Ranges that hold the formulas' values. What depends on inputs alone counts as exact.</summary>
    public void Enclose(Interval time, ReadOnlySpan<Interval> state, Span<Interval> results)
    {
        CopyFixed(ranges ??= new Interval[tape.Code.Length], ref rangesVersion, value => value);
        tape.Run(time, state, ranges);
        Gather(ranges, results);
    }

    /// <summary>The formulas' values, where states are too small for a double.</summary>
    public void EvaluateWide(double time, ReadOnlySpan<WideDouble> state, Span<WideDouble> results)
    {
        CopyFixed(wide ??= new WideDouble[tape.Code.Length], ref wideVersion, value => value);
        tape.Run(time, state, wide);
        Gather(wide, results);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refresh()
    {
        if (version != inputs.Version)
        {
            tape.RunFixed(inputs, registers);
            kernel.Loops?.RunFixed(registers);
            version = inputs.Version;
        }
    }

    private void CopyFixed<T>(T[] copy, ref int copyVersion, Func<double, T> convert)
    {
        Refresh();
        for (int place = 0; copyVersion != version && place < tape.FixedCount; place++)
        {
            copy[place] = convert(registers[place]);
        }

        copyVersion = version;
    }

    private void Gather<T>(T[] values, Span<T> results, int[]? places = null)
    {
        places ??= tape.Outputs;
        for (int output = 0; output < places.Length; output++)
        {
            results[output] = values[places[output]];
        }
    }
}
