using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Intrinsics;

namespace Kermack.Compilation.Lanes;

/// <summary>A vector type that holds one run a lane. Every width rounds alike, so none changes a result.</summary>
internal sealed class LaneWidth
{
    private readonly Type helpers;
    private readonly ConcurrentDictionary<(string Name, bool OnBits), MethodInfo> methods = [];

    private LaneWidth(int count, Type helpers, Type numbers, Type bits) =>
        (Count, this.helpers, Numbers, Bits) = (count, helpers, numbers, bits);

    public static LaneWidth Two => field ??= new(2, typeof(Vector128), typeof(Vector128<double>), typeof(Vector128<ulong>));

    public static LaneWidth Four => field ??= new(4, typeof(Vector256), typeof(Vector256<double>), typeof(Vector256<ulong>));

    public static LaneWidth Eight => field ??= new(8, typeof(Vector512), typeof(Vector512<double>), typeof(Vector512<ulong>));

    /// <summary>The widest that this machine runs in hardware.</summary>
    public static LaneWidth Widest =>
        Vector512.IsHardwareAccelerated ? Eight
        : Vector256.IsHardwareAccelerated ? Four
        : Two;

    public int Count { get; }

    public Type Numbers { get; }

    /// <summary>The same lanes, read as unsigned integers.</summary>
    public Type Bits { get; }

    /// <summary>An operator such as op_Addition, or a helper such as LessThan. The JIT expands these in place.</summary>
    public MethodInfo Method(string name, bool onBits = false) => methods.GetOrAdd((name, onBits), Find);

    private MethodInfo Find((string Name, bool OnBits) key)
    {
        var (vector, element) = key.OnBits ? (Bits, typeof(ulong)) : (Numbers, typeof(double));
        if (key.Name == nameof(Vector128.Create))
        {
            return helpers.GetMethod(key.Name, genericParameterCount: 0, [element])!;
        }

        var owner = key.Name.StartsWith("op_", StringComparison.Ordinal) ? vector : helpers;
        return owner
            .GetMember(key.Name, BindingFlags.Public | BindingFlags.Static)
            .Cast<MethodInfo>()
            .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(element) : method)
            .First(method =>
                method
                    .GetParameters()
                    .All(parameter => parameter.ParameterType == vector || parameter.ParameterType == typeof(int))
            );
    }
}
