using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Qsvd.Generators.Reading.Machine;

namespace Qsvd.Generators.Reading;

// Statements and loops.
internal sealed partial class MethodReader
{
    private Flow.Target? breakTarget;
    private Flow.Target? continueTarget;

    private void Execute(IEnumerable<IOperation> statements)
    {
        foreach (var statement in statements)
        {
            Execute(statement);
        }
    }

    /// <summary>Runs a statement. It has no value: the result only lets it be a side of a branch.</summary>
    private Value? Execute(IOperation? statement)
    {
        if (statement is null || !flow.IsReachable)
        {
            return null;
        }

        using var level = Enter(statement);
        switch (statement)
        {
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            case IBlockOperation block:
                Execute(block.Operations);
                break;
            case IExpressionStatementOperation expression:
                Evaluate(expression.Operation);
                break;
            case IVariableDeclarationGroupOperation group:
                Declare(group);
                break;
            case IConditionalOperation choice:
                var condition = EvaluateNumber(choice.Condition);
                flow.Branch(condition, () => Execute(choice.WhenTrue), () => Execute(choice.WhenFalse), isExpression: false);
                break;
            case ISwitchOperation choice:
                WithBreakTarget(() => ExecuteSwitch(choice));
                break;
            case IForLoopOperation or IWhileLoopOperation or IForEachLoopOperation { IsAsynchronous: false }:
                Unroll((ILoopOperation)statement);
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                flow.Jump(frame.Exit, exit.ReturnedValue is { } value ? Evaluate(value) : null);
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                flow.Jump(jump.BranchKind == BranchKind.Break ? breakTarget! : continueTarget!);
                break;
            case IThrowOperation thrown:
                Throw(thrown);
                break;
            default:
                throw Advice.ForConstruct(statement);
        }

        return null;
    }

    private void Declare(IVariableDeclarationGroupOperation group)
    {
        foreach (var declarator in group.Declarations.SelectMany(declaration => declaration.Declarators))
        {
            if (declarator.Symbol.IsRef)
            {
                throw RefusalException.Unsupported(declarator.Syntax, "it is a ref local", "Use the variable that it refers to");
            }

            if (declarator.Initializer is { } initializer && (!declarator.Symbol.IsConst || declarator.Symbol.Type.IsSupported()))
            {
                quotients.NoteDeclaration(declarator);
                Set(declarator.Symbol, Evaluate(initializer.Value));
            }
        }
    }

    private void WithBreakTarget(Action construct)
    {
        var outer = breakTarget;
        var end = breakTarget = flow.NewTarget();
        construct();
        flow.Land(end);
        breakTarget = outer;
    }

    private void Unroll(ILoopOperation loop)
    {
        var outer = bench.Loop;
        bench.Loop ??= loop.Syntax;
        WithBreakTarget(() =>
        {
            switch (loop)
            {
                case IForLoopOperation counted:
                    Execute(counted.Before);
                    while (Continues(counted.Condition))
                    {
                        Iterate(loop);
                        Execute(counted.AtLoopBottom);
                    }

                    break;
                case IWhileLoopOperation open:
                    for (var isFirst = true; (isFirst && !open.ConditionIsTop) || Continues(open.Condition); isFirst = false)
                    {
                        Iterate(loop);
                    }

                    break;
                default:
                    UnrollEach((IForEachLoopOperation)loop);
                    break;
            }
        });
        bench.Loop = outer;
    }

    private void UnrollEach(IForEachLoopOperation loop)
    {
        var (place, type) = loop.LoopControlVariable switch
        {
            IVariableDeclaratorOperation { Symbol: { IsRef: false } local } when local.Type.IsSupported() =>
                (Variable(local, local.Type), local.Type),
            var other => (PlaceOf(other), other.Type),
        };
        var isChecked = source.Compilation.Options.CheckOverflow && !frame.Body.IsUnchecked(loop.Syntax);
        foreach (var item in ElementsOf(loop.Collection).TakeWhile(_ => flow.IsReachable))
        {
            place.Write(Coerce(item, type, isChecked));
            Iterate(loop);
        }
    }

    private void Iterate(ILoopOperation loop)
    {
        var outer = continueTarget;
        var next = continueTarget = flow.NewTarget();
        Execute(loop.Body);
        flow.Land(next);
        continueTarget = outer;
    }

    /// <summary>
    /// Sends the inputs that fail a loop's condition to its end, and says whether any are left. One of the condition's
    /// <c>&amp;&amp;</c> terms must be the same for all inputs, or nothing would bound the unrolling.
    /// </summary>
    private bool Continues(IOperation? condition)
    {
        bench.Spend(1);
        var terms = new Stack<IOperation>();
        var rest = condition;
        for (; rest is IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } both; rest = both.LeftOperand)
        {
            terms.Push(both.RightOperand);
        }

        var isBounded = false;
        foreach (var term in rest is null ? [] : terms.Prepend(rest))
        {
            var holds = EvaluateNumber(term);
            isBounded |= holds.Constant is not null && !term.ConstantValue.HasValue;
            var staying = flow.Split(!holds);
            flow.Jump(breakTarget!);
            flow.Current = staying;
        }

        // A loop without a test of its own may still end by a constant break, but not by one that depends on the input.
        var isOpen = condition is null || condition.ConstantValue.HasValue;
        if (flow.IsReachable && !isBounded && (!isOpen || breakTarget!.Path != flow.Current!.Path))
        {
            throw RefusalException.Unsupported(
                isOpen ? bench.Site : condition!.Syntax,
                "the number of passes depends on the row or the column",
                Advice.ConstantBound);
        }

        return flow.IsReachable;
    }
}
