//! What the headings of columns mean, in the words of MS Project, spreadsheets, R, pandas and textbooks.

use crate::read::words::key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It lists what comes before the row's task, or after it.
    Needs,
    Feeds,
    /// An end of an edge. The weak words have other meanings too.
    Lower,
    Upper,
    WeakLower,
    WeakUpper,
    /// It may name the row's task.
    Key,
    /// pandas and R number the rows in a column without a name.
    Index,
    /// Data that an edge may have, and data that only a task has.
    Weight,
    Data,
    Unknown,
}

const PHRASES: [(Role, &str); 10] = [
    (
        Role::Needs,
        "predecessor,pred,depends on,depend on,depends,dependency,dependencies,dep,prerequisite,pre requisite,\
     prereq,pre req,requires,required,requirement,needs,preceded by,preceding,precedent,precedence,previous,prev,prior,\
     blocked by,blocker,follows,upstream,antecedent,parents,vorgänger,vorgaenger,prédécesseur,antécédent,antérieure,\
     predecesora,predecesor,predecessora,predecessori,voorganger",
    ),
    (
        Role::Feeds,
        "successor,succ,followed by,following,follower,next,blocks,precedes,dependents,downstream,children,\
     required by,needed by,nachfolger,successeur,sucesora,sucesor,sucessora,successori,opvolger",
    ),
    (Role::Lower, "from,source,src,tail,parent,lower,before,origin,von"),
    (Role::Upper, "to,target,dst,dest,destination,head,child,upper,after,nach"),
    (Role::WeakLower, "start,u,i,first,v1,node1"),
    (Role::WeakUpper, "end,v,j,second,v2,node2"),
    (
        Role::Key,
        "#,step,item,element,operation,module,package,key,uid,label,title,row,vorgang,vorgangsname,aufgabe,\
     aktivität,tâche,activité,nom,n°,tarea,actividad,nombre,tarefa,atividade,attività,taak",
    ),
    (Role::Index, ",unnamed,index"),
    (
        Role::Weight,
        "weight,w,lag,delay,type,link type,dependency type,relationship,relation,cost,value,size,data,length,\
     distance,capacity,gewicht,poids,peso",
    ),
    (
        Role::Data,
        "duration,dur,day,week,hour,time,processing time,work,effort,finish,date,start date,end date,due,\
     e mail,email,phone,role,default role,deadline,priority,status,resource,owner,note,comment,phase,summary,group,milestone,level,outline level,complete,\
     optimistic,most likely,pessimistic,makespan,optimum,bound,lower bound,upper bound,lb,ub,result,objective,runtime,\
     dauer,durée,duración,duração,durata,duur",
    ),
];

/// Words that add nothing beside another, and that alone head a key. The second kind counts what follows it.
const FILLERS: &str = "task,activity,activities,job,node,course,id,name,code,immediate,immediately,direct,unique,wbs,list,s";
const COUNTERS: &str = "no,nr,number,num,#";

fn is_among(list: &str, word: &str) -> bool {
    let singular = word.strip_suffix('s').filter(|singular| singular.len() > 1);
    list.split(',').any(|known| known == word || Some(known) == singular)
}

/// In lower case, cut at humps and at all but letters, and without a remark in brackets.
fn words_of(heading: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in heading.chars().take(80).take_while(|c| !matches!(c, '(' | '[')) {
        spaced.extend(
            (c.is_uppercase() && last.is_lowercase() || (c == '#') != (last == '#')).then_some(' '),
        );
        spaced.push(if c.is_ascii() && !c.is_ascii_alphanumeric() && c != '#' { ' ' } else { c });
        last = c;
    }
    key(&spaced).replace("list of ", "").split_whitespace().map(String::from).collect()
}

pub fn role(heading: &str) -> Role {
    let find = |phrase: &str| {
        PHRASES
            .iter()
            .find(|(_, list)| list.split(',').any(|known| known == phrase))
            .or_else(|| PHRASES.iter().find(|(_, list)| is_among(list, phrase)))
            .map(|known| known.0)
    };
    if heading.ends_with("()") {
        return Role::Unknown;
    }
    let mut words = words_of(heading);
    if let Some(role) = find(&words.join(" ")).or_else(|| {
        find(&words.concat()).filter(|role| matches!(role, Role::WeakLower | Role::WeakUpper))
    }) {
        return if role == Role::Index && words.is_empty() && !heading.is_empty() {
            Role::Unknown
        } else {
            role
        };
    }
    // Columns like "pred1" and "Predecessor 2" go together.
    let numbered = words.iter().any(|word| word.ends_with(|c: char| c.is_ascii_digit()));
    words
        .iter_mut()
        .for_each(|word| word.truncate(word.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
    words.retain(|word| !word.is_empty() && !is_among(FILLERS, word));
    words.pop_if(|word| is_among(COUNTERS, word));
    match find(&words.join(" ")) {
        _ if words.is_empty() => {
            if numbered {
                Role::Unknown
            } else {
                Role::Key
            }
        }
        Some(role @ (Role::Needs | Role::Feeds | Role::Index)) => role,
        Some(role) if !numbered => role,
        _ => Role::Unknown,
    }
}

/// MS Project has three kinds of ID, and a column of predecessors for each.
pub fn kind_of_id(heading: &str) -> Option<String> {
    words_of(heading).into_iter().find(|word| matches!(word.as_str(), "unique" | "wbs"))
}

/// Whether a heading that is not understood still speaks of precedence.
pub fn hints_at_precedence(heading: &str) -> bool {
    let stems = ["predec", "successo", "depend", "prereq", "preced"];
    let verbs = "leads,comes,goes,waits,enables,unlocks,blocked,followed";
    let is_hint = |word: &String| {
        stems.iter().any(|stem| word.starts_with(stem)) || verbs.split(',').any(|verb| verb == word)
    };
    words_of(heading).iter().any(is_hint)
}

pub fn is_unknown_precedence(word: &str) -> bool {
    hints_at_precedence(word) && role(word) == Role::Unknown
}

/// Whether two words in a row may be one heading, like `Job No.` or `Blocked by`.
pub fn may_be_one(first: &str, second: &str) -> bool {
    let is_key = |word| matches!(role(word), Role::Key | Role::Index);
    match role(&format!("{first} {second}")) {
        Role::Key => is_key(second) && !["id", "#"].contains(&&*key(first)),
        Role::Needs | Role::Feeds => {
            !is_key(first) && !is_key(second) || key(first).starts_with("immediate")
        }
        _ => false,
    }
}

/// "B after A" and "after B comes A" are both English.
pub fn is_two_faced(heading: &str) -> bool {
    words_of(heading).iter().any(|word| matches!(word.as_str(), "before" | "after"))
}
