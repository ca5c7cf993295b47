using System.Reflection.Emit;

namespace Kermack.Compilation.Lanes;

/// <summary>Machine code that works on a <see cref="LaneFrame"/>. It checks no bounds.</summary>
/// <param name="frame">The first number of the frame.</param>
/// <param name="rounds">The most rounds that its loop may make; it is left at the number unused.</param>
/// <returns>A bit for each lane that ended the loop.</returns>
internal delegate int LaneRoutine(ref double frame, ref long rounds);

/// <summary>Writes one <see cref="LaneRoutine"/> as IL, a statement at a time.</summary>
internal sealed class LaneCode
{
    private readonly DynamicMethod method;
    private readonly Dictionary<int, LaneValue> remembered = [];
    private LocalBuilder? rowOffset;

    public LaneCode(LaneWidth width)
    {
        // A delegate that is bound to a first argument is called without a shuffle of the others.
        Type[] parameters = [typeof(object), typeof(double).MakeByRefType(), typeof(long).MakeByRefType()];
        method = new DynamicMethod("Lanes", typeof(int), parameters, typeof(LaneCode), skipVisibility: true)
        {
            InitLocals = false,
        };
        (Width, IL) = (width, method.GetILGenerator());
    }

    public LaneWidth Width { get; }

    public ILGenerator IL { get; }

    /// <summary>Whether <see cref="ForEach"/> repeats its code, which keeps values in registers, or writes a loop.</summary>
    public bool Unrolls { get; init; } = true;

    private int SlotBytes => Width.Count * sizeof(double);

    public void Apply(string name, bool onBits = false) => IL.Emit(OpCodes.Call, Width.Method(name, onBits));

    /// <summary>Computes a value here and now.</summary>
    public LaneValue Let(LaneValue value) => value.IsNamed ? value : Variable(value).Value;

    public LaneVariable Variable(LaneValue first)
    {
        var variable = new LaneVariable(this, IL.DeclareLocal(Width.Numbers));
        variable.Set(first);
        return variable;
    }

    /// <summary>What a slot holds when the value comes to be used.</summary>
    public LaneValue Load(int slot) => remembered.GetValueOrDefault(slot) ?? Load(slot, null);

    public LaneValue Load(int row, RowPlace place) => place.Fixed is { } index ? Load(row + index) : Load(row, rowOffset);

    /// <summary>Until <see cref="Forget"/>, loads of the slot use the value as it stands in a register.</summary>
    public void Store(int slot, LaneValue value) => Store(slot, null, remembered[slot] = Let(value));

    public void Store(int row, RowPlace place, LaneValue value)
    {
        if (place.Fixed is { } index)
        {
            Store(row + index, value);
        }
        else
        {
            Store(row, rowOffset, value);
        }
    }

    /// <summary>A store of a value that no one reads after the next <see cref="Forget"/>, so it need not reach memory.</summary>
    public void Hold(int row, RowPlace place, LaneValue value)
    {
        if (place.Fixed is { } index)
        {
            remembered[row + index] = Let(value);
        }
        else
        {
            Store(row, rowOffset, value);
        }
    }

    /// <summary>Frees the registers of all slots but those of one row.</summary>
    public void Forget(int keepFrom = 0, int kept = 0) =>
        remembered
            .Keys.Where(slot => slot < keepFrom || slot >= keepFrom + kept)
            .ToList()
            .ForEach(slot => remembered.Remove(slot));

    /// <summary>Does the same for each place along rows of slots.</summary>
    public void ForEach(int count, Action<RowPlace> body)
    {
        for (int index = 0; Unrolls && index < count; index++)
        {
            body(new RowPlace(index));
        }

        if (Unrolls || count == 0)
        {
            return;
        }

        rowOffset ??= IL.DeclareLocal(typeof(nint));
        IL.Emit(OpCodes.Ldc_I4_0);
        IL.Emit(OpCodes.Conv_I);
        IL.Emit(OpCodes.Stloc, rowOffset);
        var top = Mark();
        body(new RowPlace(null));
        IL.Emit(OpCodes.Ldloc, rowOffset);
        IL.Emit(OpCodes.Ldc_I4, SlotBytes);
        IL.Emit(OpCodes.Add);
        IL.Emit(OpCodes.Stloc, rowOffset);
        IL.Emit(OpCodes.Ldloc, rowOffset);
        IL.Emit(OpCodes.Ldc_I4, count * SlotBytes);
        IL.Emit(OpCodes.Blt, top);
    }

    /// <summary>Repeats a round until some lane asks to stop or the rounds run out, and ends the routine.</summary>
    /// <param name="round">Gives the mask of the lanes that ask.</param>
    /// <param name="goOn">Completes a round in which none did. Only such rounds count.</param>
    /// <param name="leave">Runs last.</param>
    public LaneRoutine Loop(Func<LaneValue> round, Action? goOn = null, Action? leave = null)
    {
        var (asking, left, exit) = (IL.DeclareLocal(typeof(int)), IL.DeclareLocal(typeof(long)), IL.DefineLabel());
        IL.Emit(OpCodes.Ldarg_2);
        IL.Emit(OpCodes.Ldind_I8);
        IL.Emit(OpCodes.Stloc, left);
        var top = Mark();
        PushLanesOf(round());
        IL.Emit(OpCodes.Dup);
        IL.Emit(OpCodes.Stloc, asking);
        IL.Emit(OpCodes.Brtrue, exit);
        goOn?.Invoke();
        IL.Emit(OpCodes.Ldloc, left);
        IL.Emit(OpCodes.Ldc_I8, 1L);
        IL.Emit(OpCodes.Sub);
        IL.Emit(OpCodes.Dup);
        IL.Emit(OpCodes.Stloc, left);
        IL.Emit(OpCodes.Brtrue, top);
        IL.MarkLabel(exit);
        Forget();
        leave?.Invoke();
        IL.Emit(OpCodes.Ldarg_2);
        IL.Emit(OpCodes.Ldloc, left);
        IL.Emit(OpCodes.Stind_I8);
        IL.Emit(OpCodes.Ldloc, asking);
        return Return();
    }

    /// <summary>Ends a routine that has no loop, and compiles it.</summary>
    public LaneRoutine Finish(LaneValue? mask = null)
    {
        PushLanesOf(mask ?? 0.0);
        return Return();
    }

    /// <summary>Runs a finished routine on the same frame.</summary>
    public void Call(LaneCode other)
    {
        IL.Emit(OpCodes.Ldarg_0);
        IL.Emit(OpCodes.Ldarg_1);
        IL.Emit(OpCodes.Ldarg_2);
        IL.Emit(OpCodes.Call, other.method);
        IL.Emit(OpCodes.Pop);
        Forget();
    }

    /// <summary>Applies scalar code to one lane after another.</summary>
    /// <param name="x">The first argument.</param>
    /// <param name="y">The second.</param>
    /// <param name="apply">Is given the code that pushes one lane's two arguments, and leaves the result.</param>
    public LaneValue EachLane(LaneValue x, LaneValue y, Action<Action> apply)
    {
        LocalBuilder[] held = [Variable(x).Local, Variable(y).Local, Variable(0.0).Local];
        for (int lane = 0; lane < Width.Count; lane++)
        {
            Address(held[2]);
            apply(() => Array.ForEach(held[..2], Read));
            IL.Emit(OpCodes.Stind_R8);

            void Address(LocalBuilder local)
            {
                IL.Emit(OpCodes.Ldloca, local);
                IL.Emit(OpCodes.Ldc_I4, lane * sizeof(double));
                IL.Emit(OpCodes.Add);
            }

            void Read(LocalBuilder local)
            {
                Address(local);
                IL.Emit(OpCodes.Ldind_R8);
            }
        }

        return Variable(new LaneVariable(this, held[2]).Value).Value;
    }

    private Label Mark()
    {
        var label = IL.DefineLabel();
        IL.MarkLabel(label);
        Forget();
        return label;
    }

    private void PushLanesOf(LaneValue mask)
    {
        mask.Push(this);
        Apply("ExtractMostSignificantBits");
        IL.Emit(OpCodes.Conv_I4);
    }

    private LaneRoutine Return()
    {
        IL.Emit(OpCodes.Ret);
        return method.CreateDelegate<LaneRoutine>(Width);
    }

    private LaneValue Load(int slot, LocalBuilder? offset) =>
        new(code =>
        {
            code.Address(slot, offset);
            code.IL.Emit(OpCodes.Ldobj, Width.Numbers);
        });

    private void Store(int slot, LocalBuilder? offset, LaneValue value)
    {
        Address(slot, offset);
        value.Push(this);
        IL.Emit(OpCodes.Stobj, Width.Numbers);
    }

    private void Address(int slot, LocalBuilder? offset)
    {
        IL.Emit(OpCodes.Ldarg_1);
        if (offset is not null)
        {
            IL.Emit(OpCodes.Ldloc, offset);
            IL.Emit(OpCodes.Add);
        }

        IL.Emit(OpCodes.Ldc_I4, slot * SlotBytes);
        IL.Emit(OpCodes.Add);
    }
}

/// <summary>A place along a row of slots: a fixed one, or that of the loop being written.</summary>
internal readonly record struct RowPlace(int? Fixed);

/// <summary>A local that can be set again.</summary>
internal sealed record LaneVariable(LaneCode Code, LocalBuilder Local)
{
    /// <summary>What it holds when the value comes to be used.</summary>
    public LaneValue Value => new(code => code.IL.Emit(OpCodes.Ldloc, Local)) { IsNamed = true };

    public void Set(LaneValue value)
    {
        value.Push(Code);
        Code.IL.Emit(OpCodes.Stloc, Local);
    }
}
